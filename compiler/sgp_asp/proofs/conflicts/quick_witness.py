"""The sentence that consists of just two aligned skeletons. For most rules it is the smallest witness."""

from graphlib import CycleError, TopologicalSorter
from itertools import product

from sgp_asp.proofs.conflicts.alignments import Operand, PatternAlignment, Stake, Variable
from sgp_asp.proofs.conflicts.rule_index import IndexedCase
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS, Tests
from sgp_asp.proofs.prover.witness import Sketch
from sgp_asp.proofs.values.domains import examples, fits

_Cell = tuple[Variable, str]
_Choice = dict[_Cell, str | None]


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
        """Whether heads and word order can be laid out. They can in every alignment that the solver gives."""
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

    def _sources(self, operand: Operand) -> list[tuple[str | None, _Choice]]:
        if operand.kind == "constant":
            return [(self._sides[operand.side].constants[operand.number], {})]
        cell = self._word(operand.side, operand.number), operand.attribute
        return [(value, {cell: value}) for value in self._options(cell)]

    def _disagreement(self, stake: Stake) -> _Choice | None:
        """Values on which the two operands differ; None if the tests leave them no way to."""
        if "computed" in (stake.one.kind, stake.other.kind):
            return {}
        for (one, ours), (other, theirs) in product(self._sources(stake.one), self._sources(stake.other)):
            if one != other:
                return ours | theirs
        doubted = any(examples(attribute, tests).doubt for (_, attribute), tests in self._tests.items())
        return {} if doubted else None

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
        return None if chosen is None else self._sketch(chosen)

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
