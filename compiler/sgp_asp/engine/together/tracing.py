"""Which match is behind each change that a stage makes, for `explain` and the report."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from itertools import groupby
from typing import assert_never

from sgp_asp.asp.operations import Operations, ProposingMatch, is_new
from sgp_asp.engine.sentence_run import Change, Layout, Step, changes
from sgp_asp.engine.together.proposal import Proposal
from sgp_asp.graphs.tree import Tree
from sgp_asp.ir.aliases import shown_slots
from sgp_asp.ir.rules import Rule

_ATTACHMENT = "head", "deprel", "deps"
_SPELLING = "form", "lemma", "misc"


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
        dependents: dict[int, list[int]] = {}
        for word, head in enumerate(tree.heads):
            dependents.setdefault(head, []).append(word)
        for index, match in enumerate(matches):
            proposal = Proposal(tree, [match], operations)
            if proposal.restructuring or any(word == 0 for word, _ in proposal.attributes):
                rearranging[match[0]] = index
            for word, field in _written(proposal, dependents):
                if is_new(word):
                    self._adders.setdefault(word, index)
                else:
                    self._writers.setdefault((tree.key(word), field), index)
        editors = [index for (_, field), index in self._writers.items() if field == "node"]
        self._first_editor = min([*editors, *self._adders.values()], default=0)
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
        return self._writers.get((change.node, change.field), self._first_editor)

    def steps(self, round: int) -> list[Step]:
        made: dict[int, list[Change]] = {}
        after = self._tree.snapshot()
        if self._last_rearranging >= 0:
            self._layouts[self._last_rearranging] = Layout.of(self._tree, after)
        for change in changes(self._before, after):
            made.setdefault(self._writer(change), []).append(change)
        steps = []
        was, now = ({row.id: node for node, row in rows.items()} for rows in (self._before, after))
        for number, group in groupby(enumerate(self._matches), key=lambda entry: entry[1][0]):
            rule = self._rules[number]
            slots = shown_slots(rule.pattern).items()
            for index, match in group:
                words = {name: self._ids[match[slot]] for name, slot in slots if match[slot] > 0}
                own, layout = tuple(made.get(index, ())), self._layouts.get(index)
                steps.append(Step(rule.number, (words,), own, round, layout, (was, now)))
        return steps


def _written(proposal: Proposal, dependents: Mapping[int, list[int]]) -> Iterator[tuple[int, str]]:
    """The words and fields that a match can change. The field `node` is the word's being there, and where."""
    moved = [*proposal.places, *proposal.demotions, *(heir for _, _, heir in proposal.demotions.values())]
    yield from ((word, field) for word in proposal.tags for field in ("xpos", "upos"))
    for word, attribute in proposal.attributes:
        yield word, "deps" if attribute == "eroot" else attribute.partition(".")[0]
    for name, words, _, _ in proposal.restructuring.operations if proposal.restructuring else ():
        match name:
            case "attach" | "relabel" | "demote" | "retag" | "write":
                pass  # The proposal has these.
            case "carry":
                moved.append(words[0])
            case "enhance" | "unenhance":
                yield words[0], "deps"
            case "add" | "move" | "group":
                yield words[0], "node"
            case "delete":
                moved += dependents.get(words[0], ())
                yield words[0], "node"
            case "merge":
                moved += (*words, *dependents.get(words[0], ()))
                yield from ((words[0], "node"), *((words[1], field) for field in _SPELLING))
            case "split":
                yield from ((words[0], field) for field in ("node", *_SPELLING))
            case _:
                assert_never(name)
    yield from ((word, field) for word in moved for field in _ATTACHMENT)
