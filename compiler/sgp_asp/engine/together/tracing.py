"""Which match is behind each change that a stage makes, for `explain` and the report."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sgp_asp.asp.operations import Operations, ProposingMatch, is_new
from sgp_asp.engine.sentence_run import Change, Step, changes
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Rule

_ATTACHMENT = "head", "deprel", "deps"


class Tracer:
    """Made before matches are carried out; afterwards it charges each change to the first match that wrote there."""

    def __init__(
        self, tree: Tree, matches: Sequence[ProposingMatch], rules: Sequence[Rule], operations: Operations
    ) -> None:
        self._tree = tree
        self._matches = matches
        self._rules = rules
        self._before = tree.snapshot()
        self._ids = [tree.node_id(node) for node in range(len(tree.rows))]
        self._writers: dict[tuple[object, str], int] = {}
        self._adders: dict[int, int] = {}
        """For the slot of each new word, the match that adds it."""
        for index, match in enumerate(matches):
            for word, field in _written(Proposal(tree, [match], operations)):
                if is_new(word):
                    self._adders.setdefault(word, index)
                else:
                    self._writers.setdefault((tree.key(word), field), index)

    def _writer(self, change: Change) -> int:
        """What merely follows from an edit of the words, such as a space, goes to the first match that makes one."""
        slot = self._tree.slots.get(change.node)
        if change.node not in self._before and slot in self._adders:
            return self._adders[slot]
        fallback = next((index for (_, field), index in self._writers.items() if field == "node"), None)
        return self._writers.get((change.node, change.field), fallback or min(self._adders.values(), default=0))

    def steps(self, round: int) -> list[Step]:
        made: dict[int, list[Change]] = {}
        for change in changes(self._before, self._tree.snapshot()):
            made.setdefault(self._writer(change), []).append(change)
        steps = []
        for number, group in groupby(enumerate(self._matches), key=lambda entry: entry[1][0]):
            rule = self._rules[number]
            slots = shown_slots(rule.pattern).items()
            for index, match in group:
                words = {name: self._ids[match[slot]] for name, slot in slots if match[slot] > 0}
                steps.append(Step(rule.number, (words,), tuple(made.get(index, ())), round))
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
