"""The sentence that consists of just two aligned skeletons. For most rules it is the smallest witness."""

from collections.abc import Hashable, Iterator
from graphlib import CycleError, TopologicalSorter

from sgp_asp.ir.values import AttributeOf, Cell
from sgp_asp.proofs.conflicts.alignments import Operand, PatternAlignment, Stake, Variable
from sgp_asp.proofs.conflicts.congruence import lookups_of, meaning
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS, Tests
from sgp_asp.proofs.prover.witness import Sketch
from sgp_asp.proofs.values.domains import examples, fits

_Cell = tuple[Variable, str]
_Choice = dict[_Cell, str | None]
_Source = tuple[str | None, _Choice]
"""A value that is written, and what the sentence must have for that."""


class QuickWitness:
    """A word is known by the first of the variables that stand for it."""

    def __init__(self, one: IndexedCase, other: IndexedCase, alignment: PatternAlignment) -> None:
        self._sides = {1: one, 2: other}
        self._alignment = alignment
        self._first = {later: earlier for earlier, later in sorted(alignment.merged, reverse=True)}
        self._tests: dict[_Cell, Tests] = {}
        self._heads: dict[Variable, Variable] = {}
        self._earlier: dict[Variable, list[Variable]] = {}
        self._roots: list[Variable] = []
        for side, filling in self._sides.items():
            skeleton = filling.case.skeleton
            words = {name: self._word(side, index) for name, index in skeleton.indexes.items()}
            self._earlier = {word: [] for word in words.values()} | self._earlier
            self._heads |= {words[dependent]: words[head] for head, dependent in skeleton.edges}
            self._roots += [words[name] for name in sorted(skeleton.roots)]
            for left, right in sorted(skeleton.precedences):
                self._earlier[words[right]].append(words[left])
            for (name, attribute), tests in skeleton.tests.items():
                self._tests[words[name], attribute] = self._tests.get((words[name], attribute), NO_TESTS) | tests

    def _word(self, side: int, index: int) -> Variable:
        return self._first.get((side, index), (side, index))

    @property
    def size(self) -> int:
        return len(self._earlier)

    @property
    def acyclic(self) -> bool:
        """Whether heads and word order can be laid out."""
        try:
            for graph in self._earlier, {word: [head] for word, head in self._heads.items()}:
                TopologicalSorter(graph).prepare()
        except CycleError:
            return False
        return True

    def bindings(self) -> list[list[int]]:
        """For each side, the numbers that the words of its skeleton have in the sentence."""
        order = self._order()
        return [
            [order.index(self._word(side, index)) + 1 for index in range(len(filling.tests))]
            for side, filling in self._sides.items()
        ]

    def _options(self, cell: _Cell) -> list[str | None]:
        """The values that a cell can have, the plainest first; at least two, if there are two."""
        word, attribute = cell
        tests = self._tests.get(cell, NO_TESTS)
        values = list(examples(attribute, tests).values)
        if attribute != "deprel":
            return values
        usual = "dep" if word in self._heads else "root"
        labels = [usual] * fits(tests, usual) + [value for value in values if value is not None]
        return [*labels, None] if None in values else [*labels]

    def _meaning(self, operand: Operand) -> Hashable:
        filling = self._sides[operand.side]
        skeleton = filling.case.skeleton
        return meaning(
            filling.computed[operand.number], skeleton, lambda name: self._word(operand.side, skeleton.indexes[name])
        )

    def _sources(self, operand: Operand) -> list[_Source] | None:
        """What an operand can be; None if that is not known. Of an attribute there are only samples."""
        filling = self._sides[operand.side]
        if operand.kind == "constant":
            return [(filling.constants[operand.number], {})]
        if operand.kind == "attribute":
            cell = self._word(operand.side, operand.number), operand.attribute
            return [(value, {cell: value}) for value in self._options(cell)]
        if not isinstance(written := filling.computed[operand.number], Cell):
            return None
        skeleton = filling.case.skeleton
        columns = {
            (self._word(operand.side, skeleton.indexes[key.node]), key.attribute): column
            for column, key in lookups_of(written.row, skeleton)
            if isinstance(key, AttributeOf)
        }
        rows = [
            row for row in written.table.rows if all(fits(self._tests[cell], row[at]) for cell, at in columns.items())
        ]
        return [(row[written.column], {cell: row[at] for cell, at in columns.items()}) for row in rows]

    def _disagreement(self, stake: Stake) -> _Choice | None:
        """Values on which the two operands differ; None if the tests leave them no way to."""
        one, other = sorted((stake.one, stake.other), key=lambda operand: operand.kind != "computed")
        if other.kind == "computed" and self._meaning(one) == self._meaning(other):
            return None
        ours, theirs = self._sources(one), self._sources(other)
        if ours is None or theirs is None:
            return {}
        if ours and one.kind == "computed" and other.kind == "attribute":
            cell = self._word(other.side, other.number), other.attribute
            theirs = [(choice[cell], choice) for _, choice in ours] if cell in ours[0][1] else theirs
        doubted = any(examples(attribute, tests).doubt for (_, attribute), tests in self._tests.items())
        return next(_differing(ours, theirs), {} if doubted else None)

    def _order(self) -> list[Variable]:
        """Each word before its dependents, which reads best, as far as the rules allow."""
        waiting = sorted(self._earlier, key=self._descent)
        order: list[Variable] = []
        while waiting:
            order.append(next(word for word in waiting if all(left in order for left in self._earlier[word])))
            waiting.remove(order[-1])
        return order

    def _descent(self, word: Variable) -> list[Variable]:
        return [*self._descent(self._heads[word]), word] if word in self._heads else [word]

    def sketch(self, kind: str) -> Sketch | None:
        """A sentence that is likely to show a conflict of this kind; None if this alignment cannot have one."""
        chosen: _Choice | None = {}
        if kind != "cycle" and kind not in self._alignment.clashes:
            choices = (self._disagreement(stake) for stake in self._alignment.stakes if stake.kind == kind)
            chosen = next((choice for choice in choices if choice is not None), None)
        return None if chosen is None or not self.acyclic else self._sketch(chosen)

    def plainest(self) -> Sketch:
        return self._sketch({})

    def _sketch(self, chosen: _Choice) -> Sketch:
        order = self._order()
        numbers = {word: str(number) for number, word in enumerate(order, 1)}
        root = next(word for word in (*self._roots, *order) if word not in self._heads)
        words = {word: {"head": "0" if word == root else numbers[self._heads.get(word, root)]} for word in order}
        for cell in self._tests.keys() | chosen.keys():
            value = chosen[cell] if cell in chosen else next(iter(self._options(cell)), None)
            if cell[1] != "head" and (value is not None or cell[1] == "deprel"):
                words[cell[0]][cell[1]] = "_" if value is None else value
        return Sketch(tuple(words.values()))


def _differing(ours: list[_Source], theirs: list[_Source]) -> Iterator[_Choice]:
    """The choices of a source from each list that give different values, and agree on the cells that both need."""
    shared = [cell for cell in ours[0][1] if cell in theirs[0][1]] if ours and theirs else []
    index: dict[tuple[str | None, ...], dict[str | None, _Choice]] = {}
    for value, choice in theirs:
        index.setdefault(tuple(map(choice.__getitem__, shared)), {}).setdefault(value, choice)
    for value, choice in ours:
        rivals = index.get(tuple(map(choice.__getitem__, shared)), {})
        yield from (choice | other for rival, other in rivals.items() if rival != value)
