"""Which match is behind each change that a stage makes, for `explain` and the report."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import groupby

from sgp_asp.asp.operations import Operations, ProposingMatch, is_new
from sgp_asp.engine.sentence_run import Change, Layout, Step, changes
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Rule

_ATTACHMENT = "head", "deprel", "deps"


class Tracer:
    """Made before matches are carried out; afterwards it charges each change to the first match that wrote there."""

    def __init__(
        self,
        tree: Tree,
        matches: Sequence[ProposingMatch],
        rules: Sequence[Rule],
        operations: Operations,
        follow_deps: bool,
    ) -> None:
        self._tree = tree
        self._matches = matches
        self._rules = rules
        self._before = tree.snapshot()
        self._ids = [tree.node_id(node) for node in range(len(tree.rows))]
        self._writers: dict[tuple[object, str], int] = {}
        self._adders: dict[int, int] = {}
        """For the slot of each new word, the match that adds it."""
        rearranging: dict[int, int] = {}
        for index, match in enumerate(matches):
            proposal = Proposal(tree, [match], operations)
            if proposal.restructuring or any(word == 0 for word, _ in proposal.attributes):
                rearranging[match[0]] = index
            for word, field in _written(proposal):
                if is_new(word):
                    self._adders.setdefault(word, index)
                else:
                    self._writers.setdefault((tree.key(word), field), index)
        # Tokens, comments and word order have no cells to compare. To tell apart what several rules do to them, the
        # matches up to each of these rules are carried out on a copy.
        *earlier, self._last_rearranging = rearranging.values() or [-1]
        self._layouts: dict[int, Layout] = {}
        for index in earlier:
            trial = deepcopy(tree, {id(shared): shared for shared in (tree.sentence, tree.rows[0])})
            if Proposal(trial, matches[: index + 1], operations).carry_out(follow_deps):
                self._layouts[index] = Layout.of(trial, trial.snapshot())

    def _writer(self, change: Change) -> int:
        """What merely follows from an edit of the words, such as a space, goes to the first match that makes one."""
        slot = self._tree.slots.get(change.node)
        if change.node not in self._before and slot in self._adders:
            return self._adders[slot]
        fallback = next((index for (_, field), index in self._writers.items() if field == "node"), None)
        return self._writers.get((change.node, change.field), fallback or min(self._adders.values(), default=0))

    def steps(self, round: int) -> list[Step]:
        made: dict[int, list[Change]] = {}
        after = self._tree.snapshot()
        if self._last_rearranging >= 0:
            self._layouts[self._last_rearranging] = Layout.of(self._tree, after)
        for change in changes(self._before, after):
            made.setdefault(self._writer(change), []).append(change)
        steps = []
        for number, group in groupby(enumerate(self._matches), key=lambda entry: entry[1][0]):
            rule = self._rules[number]
            slots = shown_slots(rule.pattern).items()
            for index, match in group:
                words = {name: self._ids[match[slot]] for name, slot in slots if match[slot] > 0}
                steps.append(Step(rule.number, (words,), tuple(made.get(index, ())), round, self._layouts.get(index)))
        return steps


def _written(proposal: Proposal) -> Iterator[tuple[int, str]]:
    """The words and fields that a match can change. The field `node` is the word's being there, and where."""
    tree = proposal.tree
    moved = [*proposal.places, *proposal.demotions, *(heir for _, _, heir in proposal.demotions.values())]
    yield from ((word, field) for word in proposal.tags for field in ("xpos", "upos"))
    yield from ((word, attribute.partition(".")[0]) for word, attribute in proposal.attributes)
    for name, words, _, _ in proposal.restructuring.operations if proposal.restructuring else ():
        if name in ("carry", "merge"):
            moved += words[:2] if name == "merge" else words[:1]
        if name in ("delete", "merge"):
            moved += [word for word in tree.words() if tree.heads[word] == words[0]]
        if name in ("enhance", "unenhance"):
            yield words[0], "deps"
        if name in ("add", "move", "delete", "merge", "split", "group"):
            yield words[0], "node"
        if name in ("merge", "split"):
            yield from ((words[-1], field) for field in ("form", "lemma", "misc"))
    yield from ((word, field) for word in moved for field in _ATTACHMENT)
