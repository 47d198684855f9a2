"""The unifier of some conjunctions: what is known of a sentence that has them all, and whether there can be one.

If `X [upos=N]` and `Y [upos=V]` are added and X is merged with Y, one word needs two tags, and `settle` says no.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, combinations, pairwise
from math import inf

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir import logic
from sgp_asp.ir.patterns import Compare, Distance, mentioned
from sgp_asp.ir.values import AttributeOf, LabelOf, Value
from sgp_asp.proofs.order.unifier.conjunctions import Conjunction, PatternLink, cells_in
from sgp_asp.proofs.order.unifier.constraints import LABEL, Cell, Constraint, SymbolicValue
from sgp_asp.proofs.order.unifier.values import Constraints, Values

Bounds = dict[str, dict[str, float]]
"""`bounds[a][b]` is the most by which b can follow a."""

_UNCONSTRAINED: Constraints = frozenset()


class Unifier:
    """Add conjunctions and merge variables, then `settle`. Variables that were not merged may yet be one word."""

    def __init__(self, values: Values, one_head: bool) -> None:
        self.values, self.one_head = values, one_head
        self.conjunction = Conjunction()
        """All that was added. Once settled, its nodes and links go by the names that `find` gives."""
        self.constraints: dict[Cell, Constraints] = {}
        self.bounds: Bounds = {}
        self.written: dict[Cell, SymbolicValue] = {}
        """What a rule has since put in some cells, for questions about the sentence after it."""
        self._asked: list[tuple[Cell, Constraint]] = []
        self._merged: dict[str, str] = {}
        self._refuted = False

    def find(self, name: str) -> str:
        while name in self._merged:
            name = self._merged[name]
        return name

    def place(self, cell: Cell) -> Cell:
        return self.find(cell[0]), cell[1]

    def merge(self, one: str, other: str) -> bool:
        one, other = self.find(one), self.find(other)
        if one != other:
            self._merged[other] = one
        return one != other

    def add(self, conjunction: Conjunction) -> None:
        self.add_frame(conjunction)
        self.conjunction.links += conjunction.links
        self.conjunction.compares += conjunction.compares
        self.conjunction.lookups += conjunction.lookups
        self.conjunction.paths += conjunction.paths
        self.conjunction.negations += conjunction.negations
        self._asked += conjunction.constraints.items()

    def add_frame(self, conjunction: Conjunction) -> None:
        """Only the words and their order."""
        self.conjunction.nodes += conjunction.nodes
        self.conjunction.gaps += conjunction.gaps
        self.conjunction.apart += conjunction.apart

    def refute(self) -> None:
        self._refuted = True

    def ask(self, cell: Cell, constraint: Constraint) -> None:
        self._asked.append((cell, constraint))

    def ask_of(self, outcome: SymbolicValue, constraint: Constraint, guessing: bool) -> None:
        """A written value must meet the constraint. What cannot be traced back to one cell is let go."""
        outcome = outcome if guessing else outcome.loose or outcome
        self._refuted |= outcome.rules_out(constraint)
        if outcome.source and (guessing or outcome.trust != "guess"):
            self.ask(outcome.source, constraint.through(outcome))

    def settle(self) -> bool:
        """Draw the conclusions. False is a proof that no sentence has all this."""
        if self._refuted or not self.close():
            return False
        conjunction, find = self.conjunction, self.find
        conjunction.nodes = list(dict.fromkeys(map(find, conjunction.nodes)))
        conjunction.links = list(
            dict.fromkeys(PatternLink._make((*map(find, link[:3]), link.layer)) for link in conjunction.links)
        )
        if any(len({*map(find, names)}) < len(names) for names in conjunction.apart):
            return False
        for cell, constraint in self._asked:
            self.constraints[self.place(cell)] = self.constraints.get(self.place(cell), _UNCONSTRAINED) | {constraint}
        # Lists of values are quick to compare, so they get the first chance to refute.
        cells = sorted(self.constraints.items(), key=lambda item: not any(constraint.listed for constraint in item[1]))
        return all(self.values.possible(cell[1], constraints) for cell, constraints in cells)

    def close(self) -> bool:
        """Merge what must be one. False if the words cannot stand at their distances."""
        while True:
            while self._merge_links():
                pass
            self.bounds = _bounds(self.conjunction.gaps, self)
            if any(row[name] < 0 for name, row in self.bounds.items()):
                return False
            level = [(a, b) for a, b in combinations(self.bounds, 2) if self.bounds[a][b] == self.bounds[b][a] == 0]
            first, last = (self._at_the_end(end) for end in ("first", "last"))
            if not [pair for pair in (*level, *pairwise(first), *pairwise(last)) if self.merge(*pair)]:
                before_first = (most for name in first for most in self.bounds.get(name, {}).values())
                after_last = (row.get(name, 0) for name in last for row in self.bounds.values())
                return min(chain(before_first, after_last), default=0) >= 0

    def _at_the_end(self, end: str) -> list[str]:
        """The tokens that are asked to be the first, or the last."""
        pinned = (cell[0] for cell, constraint in self._asked if cell[1] == "position" and constraint.listed == (end,))
        return [] if self.values.scheme else list(dict.fromkeys(map(self.find, pinned)))

    def _merge_links(self) -> bool:
        """One edge has one pair of ends, and in a tree one word has one edge to it."""
        seen: dict[str, PatternLink] = {}
        merged = False
        for link in self.conjunction.links:
            keys = (link.name, link.dependent) if self.one_head and link.layer == BASIC else (link.name,)
            for key in keys:
                first = seen.setdefault(self.find(key), link)
                if first is not link:
                    merged |= any([self.merge(*pair) for pair in zip(first[:3], link[:3], strict=True)])  # noqa: C419
        return merged

    def can(self, cell: Cell, constraint: Constraint) -> bool:
        """False is a proof that the cell does not meet the constraint."""
        cell = self.place(cell)
        if outcome := self.written.get(cell):
            outcome = outcome.loose or outcome
            if outcome.is_constant or outcome.among:
                return not outcome.rules_out(constraint)
            if outcome.trust == "guess" or not outcome.source:
                return True
            cell, constraint = self.place(outcome.source), constraint.through(outcome)
        return self.values.possible(cell[1], self.constraints.get(cell, _UNCONSTRAINED) | {constraint})

    def violates(self, negations: Iterable[Conjunction]) -> bool:
        """Whether the sentence surely has what one of these asks for."""
        return any(negation.whole and any(self._embeddings(negation, 0, {})) for negation in negations)

    def _embeddings(self, negation: Conjunction, done: int, bound: dict[str, str]) -> Iterator[bool]:
        """Bind the negation's own variables, link by link and then node by node, and say whether each binding fits."""

        def known(name: str) -> str | None:
            return self.find(name) if name in negation.outer else bound.get(name)

        if done < len(negation.links):
            wanted = negation.links[done]
            for link in self.conjunction.links:
                pairs = dict(zip(wanted[:3], link[:3], strict=True))
                ends_fit = pairs[wanted.head] == link.head and wanted.layer == link.layer
                if ends_fit and all(known(name) in (None, value) for name, value in pairs.items()):
                    yield from self._embeddings(negation, done + 1, bound | pairs)
        elif free := next((name for name in negation.nodes if known(name) is None), None):
            for node in self.conjunction.nodes:
                yield from self._embeddings(negation, done, bound | {free: node})
        else:
            yield self._implies(negation, {name: self.find(name) for name in negation.outer} | bound)

    def _implies(self, negation: Conjunction, names: Mapping[str, str]) -> bool:
        return (
            all(self._spans(gap, names[gap.left], names[gap.right]) for gap in negation.gaps)
            and not any(
                self.can((names[owner], it), constraint.opposite)
                for (owner, it), constraint in negation.constraints.items()
            )
            and all(self.differ(names[a], names[b]) for group in negation.apart for a, b in combinations(group, 2))
            and all(self._holds(compare, names) for compare in negation.compares)
        )

    def _spans(self, gap: Distance, left: str, right: str) -> bool:
        if left not in self.bounds or right not in self.bounds:
            return False
        least, most = _limits(gap)
        return least <= -self.bounds[right][left] and self.bounds[left][right] <= most

    def _holds(self, compare: Compare, names: Mapping[str, str]) -> bool:
        """It is true of a cell and a fresh copy of it, or it is one of the unifier's own comparisons."""
        left, right = (self._origin(logic.renamed_value(side, names)) for side in (compare.left, compare.right))
        if left and left == right and compare.operator == "=":
            return True
        stated = logic.renamed(compare, names)
        found = {name: self.find(name) for it in self.conjunction.compares for name in mentioned(it)}
        return not self.written and any(logic.renamed(it, found) == stated for it in self.conjunction.compares)

    def _origin(self, value: Value) -> Cell | None:
        """The cell whose value this is, provided that there surely is a value."""
        if not isinstance(value, AttributeOf | LabelOf):
            return None
        cell = self.place(next(cells_in(value)))
        copies = {self.place(it.source) for it in self.written.values() if it.copies and it.source}
        if outcome := self.written.get(cell):
            return self.place(outcome.source) if outcome.copies and outcome.source else None
        return cell if cell[1] == LABEL or cell in copies else None

    @cached_property
    def _groups(self) -> list[set[str]]:
        return [{*map(self.find, names)} for names in self.conjunction.apart]

    def differ(self, one: str, other: str) -> bool:
        """Whether these are surely two words."""
        one, other = self.find(one), self.find(other)
        if one == other:
            return False
        if any(one in group and other in group for group in self._groups):
            return True
        if one in self.bounds and other in self.bounds and min(self.bounds[one][other], self.bounds[other][one]) < 0:
            return True
        mine = [
            (attribute, constraints) for (owner, attribute), constraints in self.constraints.items() if owner == one
        ]
        return any(
            not self.values.possible(it, constraints | self.constraints.get((other, it), _UNCONSTRAINED))
            for it, constraints in mine
        )


def _limits(gap: Distance) -> tuple[float, float]:
    return -inf if gap.least is None else gap.least, inf if gap.most is None else gap.most


def _bounds(gaps: list[Distance], unifier: Unifier) -> Bounds:
    """All that follows from the distances, as shortest paths."""
    names = dict.fromkeys(unifier.find(name) for gap in gaps for name in (gap.left, gap.right))
    bounds: Bounds = {name: dict.fromkeys(names, inf) | {name: 0} for name in names}
    for gap in gaps:
        left, right, (least, most) = unifier.find(gap.left), unifier.find(gap.right), _limits(gap)
        bounds[left][right] = min(bounds[left][right], most)
        bounds[right][left] = min(bounds[right][left], -least)
    for middle, onward in bounds.items():
        for row in bounds.values():
            if (first := row[middle]) < inf:
                for name, second in onward.items():
                    if first + second < row[name]:
                        row[name] = first + second
    return bounds
