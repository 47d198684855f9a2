"""Shapes laid over one another: what is then known of the sentence, and whether there can be such a sentence."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, combinations, pairwise
from math import inf

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir import logic
from sgp_asp.ir.patterns import Compare, Distance, mentioned
from sgp_asp.ir.values import AttributeOf, LabelOf, Value
from sgp_asp.proofs.order.unifier.conjunctions import Link, Shape, cells_in
from sgp_asp.proofs.order.unifier.constraints import LABEL, Cell, Need, Outcome
from sgp_asp.proofs.order.unifier.values import Needs, Values

Bounds = dict[str, dict[str, float]]
"""`bounds[a][b]` is the most by which b can follow a."""

_NO_NEEDS: Needs = frozenset()


class Scene:
    """Add shapes and merge variables, then `settle`. Variables that were not merged may yet be one word."""

    def __init__(self, values: Values, one_head: bool) -> None:
        self.values, self.one_head = values, one_head
        self.shape = Shape()
        """All that was added. Once settled, its nodes and links go by the names that `find` gives."""
        self.needs: dict[Cell, Needs] = {}
        self.bounds: Bounds = {}
        self.written: dict[Cell, Outcome] = {}
        """What a rule has since put in some cells, for questions about the sentence after it."""
        self._asked: list[tuple[Cell, Need]] = []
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

    def add(self, shape: Shape) -> None:
        self.add_frame(shape)
        self.shape.links += shape.links
        self.shape.compares += shape.compares
        self.shape.lookups += shape.lookups
        self.shape.paths += shape.paths
        self.shape.denials += shape.denials
        self._asked += shape.needs.items()

    def add_frame(self, shape: Shape) -> None:
        """Only the words and their order."""
        self.shape.nodes += shape.nodes
        self.shape.gaps += shape.gaps
        self.shape.apart += shape.apart

    def refute(self) -> None:
        self._refuted = True

    def ask(self, cell: Cell, need: Need) -> None:
        self._asked.append((cell, need))

    def ask_of(self, outcome: Outcome, need: Need, guessing: bool) -> None:
        """A written value must meet the need. What cannot be traced back to one cell is let go."""
        outcome = outcome if guessing else outcome.loose or outcome
        if outcome.is_constant or outcome.among:
            self._refuted |= outcome.rules_out(need)
        elif outcome.source and (guessing or outcome.trust != "guess"):
            self.ask(outcome.source, need.through(outcome))

    def settle(self) -> bool:
        """Draw the conclusions. False is a proof that no sentence has all this."""
        if self._refuted or not self.close():
            return False
        shape, find = self.shape, self.find
        shape.nodes = list(dict.fromkeys(map(find, shape.nodes)))
        shape.links = list(dict.fromkeys(Link._make((*map(find, link[:3]), link.layer)) for link in shape.links))
        if any(len({*map(find, names)}) < len(names) for names in shape.apart):
            return False
        for cell, need in self._asked:
            self.needs[self.place(cell)] = self.needs.get(self.place(cell), _NO_NEEDS) | {need}
        # Lists of values are quick to compare, so they get the first chance to refute.
        cells = sorted(self.needs.items(), key=lambda item: not any(need.listed for need in item[1]))
        return all(self.values.possible(cell[1], needs) for cell, needs in cells)

    def close(self) -> bool:
        """Merge what must be one. False if the words cannot stand at their distances."""
        while True:
            while self._merge_links():
                pass
            self.bounds = _bounds(self.shape.gaps, self)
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
        pinned = (cell[0] for cell, need in self._asked if cell[1] == "position" and need.listed == (end,))
        return [] if self.values.scheme else list(dict.fromkeys(map(self.find, pinned)))

    def _merge_links(self) -> bool:
        """One edge has one pair of ends, and in a tree one word has one edge to it."""
        seen: dict[str, Link] = {}
        merged = False
        for link in self.shape.links:
            keys = (link.name, link.dependent) if self.one_head and link.layer == BASIC else (link.name,)
            for key in keys:
                first = seen.setdefault(self.find(key), link)
                if first is not link:
                    merged |= any([self.merge(*pair) for pair in zip(first[:3], link[:3], strict=True)])  # noqa: C419
        return merged

    def can(self, cell: Cell, need: Need) -> bool:
        """False is a proof that the cell does not meet the need."""
        cell = self.place(cell)
        if outcome := self.written.get(cell):
            outcome = outcome.loose or outcome
            if outcome.is_constant or outcome.among:
                return not outcome.rules_out(need)
            if outcome.trust == "guess" or not outcome.source:
                return True
            cell, need = self.place(outcome.source), need.through(outcome)
        return self.values.possible(cell[1], self.needs.get(cell, _NO_NEEDS) | {need})

    def is_denied(self, denials: Iterable[Shape]) -> bool:
        """Whether the sentence surely has what one of these asks for."""
        return any(denial.whole and any(self._embeddings(denial, 0, {})) for denial in denials)

    def _embeddings(self, denial: Shape, done: int, bound: dict[str, str]) -> Iterator[bool]:
        """Bind the denial's own variables, link by link and then node by node, and say whether each binding fits."""

        def known(name: str) -> str | None:
            return self.find(name) if name in denial.outer else bound.get(name)

        if done < len(denial.links):
            wanted = denial.links[done]
            for link in self.shape.links:
                pairs = dict(zip(wanted[:3], link[:3], strict=True))
                ends_fit = pairs[wanted.head] == link.head and wanted.layer == link.layer
                if ends_fit and all(known(name) in (None, value) for name, value in pairs.items()):
                    yield from self._embeddings(denial, done + 1, bound | pairs)
        elif free := next((name for name in denial.nodes if known(name) is None), None):
            for node in self.shape.nodes:
                yield from self._embeddings(denial, done, bound | {free: node})
        else:
            yield self._implies(denial, {name: self.find(name) for name in denial.outer} | bound)

    def _implies(self, denial: Shape, names: Mapping[str, str]) -> bool:
        return (
            all(self._spans(gap, names[gap.left], names[gap.right]) for gap in denial.gaps)
            and not any(self.can((names[owner], it), need.opposite) for (owner, it), need in denial.needs.items())
            and all(self.differ(names[a], names[b]) for group in denial.apart for a, b in combinations(group, 2))
            and all(self._holds(compare, names) for compare in denial.compares)
        )

    def _spans(self, gap: Distance, left: str, right: str) -> bool:
        if left not in self.bounds or right not in self.bounds:
            return False
        least, most = _limits(gap)
        return least <= -self.bounds[right][left] and self.bounds[left][right] <= most

    def _holds(self, compare: Compare, names: Mapping[str, str]) -> bool:
        """It is true of a cell and a fresh copy of it, or it is one of the scene's own comparisons."""
        left, right = (self._origin(logic.renamed_value(side, names)) for side in (compare.left, compare.right))
        if left and left == right and compare.operator == "=":
            return True
        stated = logic.renamed(compare, names)
        found = {name: self.find(name) for it in self.shape.compares for name in mentioned(it)}
        return not self.written and any(logic.renamed(it, found) == stated for it in self.shape.compares)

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
        return [{*map(self.find, names)} for names in self.shape.apart]

    def differ(self, one: str, other: str) -> bool:
        """Whether these are surely two words."""
        one, other = self.find(one), self.find(other)
        if one == other:
            return False
        if any(one in group and other in group for group in self._groups):
            return True
        if one in self.bounds and other in self.bounds and min(self.bounds[one][other], self.bounds[other][one]) < 0:
            return True
        mine = [(attribute, needs) for (owner, attribute), needs in self.needs.items() if owner == one]
        return any(not self.values.possible(it, needs | self.needs.get((other, it), _NO_NEEDS)) for it, needs in mine)


def _limits(gap: Distance) -> tuple[float, float]:
    return -inf if gap.least is None else gap.least, inf if gap.most is None else gap.most


def _bounds(gaps: list[Distance], scene: Scene) -> Bounds:
    """All that follows from the distances, as shortest paths."""
    names = dict.fromkeys(scene.find(name) for gap in gaps for name in (gap.left, gap.right))
    bounds: Bounds = {name: dict.fromkeys(names, inf) | {name: 0} for name in names}
    for gap in gaps:
        left, right, (least, most) = scene.find(gap.left), scene.find(gap.right), _limits(gap)
        bounds[left][right] = min(bounds[left][right], most)
        bounds[right][left] = min(bounds[right][left], -least)
    for middle, onward in bounds.items():
        for row in bounds.values():
            if (first := row[middle]) < inf:
                for name, second in onward.items():
                    if first + second < row[name]:
                        row[name] = first + second
    return bounds
