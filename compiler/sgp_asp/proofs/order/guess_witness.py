"""Building a sentence in which a critical pair may happen: its words, their order, their edges and their values.

The result is only a guess. It counts as a witness once the engine has shown the effect on it.
"""

from collections.abc import Iterator
from itertools import islice
from random import Random

from sgp_asp.graphs.tokens.graph import ANNOTATION, ENHANCED_ATTRIBUTES, STORAGE
from sgp_asp.ir.descriptions import ANYTHING, Equals, OneOf
from sgp_asp.ir.patterns import values_of
from sgp_asp.ir.values import AttributeOf, Derived
from sgp_asp.proofs.order.critical_pairs import CriticalPair
from sgp_asp.proofs.order.guess_values import ValueSearch
from sgp_asp.proofs.order.refute import likely_unifier
from sgp_asp.proofs.order.rule_summary import RuleSummary
from sgp_asp.proofs.order.unifier.conjunctions import PatternLink, cells_in, fits_constants
from sgp_asp.proofs.order.unifier.constraints import LABEL, Cell, Constraint, passing
from sgp_asp.proofs.order.unifier.unify import Unifier
from sgp_asp.proofs.order.unifier.values import Constraints, Values
from sgp_asp.proofs.order.witness_text import Draft, DraftEdge, graph_text, token_text

_MOST_FILLERS = 12
_MOST_PLACINGS = 60
_BY_POSITION = ("id", "position")
_FILLED = passing(OneOf(frozenset(["", "_"]))).opposite, passing(ANYTHING)


def guess_witness(critical: CriticalPair, target: RuleSummary, values: Values, attempt: int) -> str | None:
    """A sentence in CoNLL-U; None if this attempt leads nowhere.

    Attempt 0 is a tree with the plainest values. Later ones vary at random, and some of them are no trees.
    """
    chance = Random(attempt) if attempt else None
    same = critical.hints if attempt % 8 != 7 else ()
    sides = [conjunction.nodes for conjunction in (*critical.before, *critical.after) if conjunction.nodes]
    if chance and attempt % 3 == 2 and len(sides) > 1:
        same += tuple((chance.choice(sides[0]), chance.choice(sides[1])) for _ in range(chance.randint(1, 2)))
    trees = critical.actor.of_tokens or attempt % 4 != 3
    unifier = likely_unifier(critical, values, trees, same)
    if unifier is None:
        return None
    draft = _Drafter(critical, target, unifier, attempt, chance).draft(attached=attempt % 4 != 1)
    if draft is None:
        return None
    return graph_text(draft, values.scheme) if values.scheme else token_text(draft)


class _Drafter:
    def __init__(
        self, critical: CriticalPair, target: RuleSummary, unifier: Unifier, attempt: int, chance: Random | None
    ) -> None:
        self._critical, self._target, self._attempt = critical, target, attempt
        self._unifier, self._chance = unifier, chance
        self._of_edges = () if unifier.values.scheme else ENHANCED_ATTRIBUTES
        self._constraints = dict(unifier.constraints)
        conjunction = unifier.conjunction
        compared = [cell for atom in conjunction.compares for side in values_of(atom) for cell in cells_in(side)]
        owners = {*conjunction.nodes, *(link.name for link in conjunction.links)}
        for cell in map(unifier.place, (*critical.actor.copied, *target.copied, *compared)):
            if cell[0] in owners and cell[1] not in (*_BY_POSITION, "head", *self._of_edges) and cell[1][0] != "(":
                self._wish(cell, *_FILLED)
        self._follow_lookups()
        self._dodge_negations()

    def _wish(self, cell: Cell, *wishes: Constraint) -> bool:
        constraints = self._constraints.get(cell, frozenset()).union(wishes)
        if granted := bool(self._unifier.values.choices(cell[1], constraints)):
            self._constraints[cell] = constraints
        return granted

    def _follow_lookups(self) -> None:
        for lookup in self._unifier.conjunction.lookups:
            keys = [(at, self._unifier.place(*cells_in(it))) for at, it in lookup.keys if isinstance(it, AttributeOf)]
            rows = (row for row in lookup.table.rows if fits_constants(lookup, row))
            fitting = (row for row in rows if all(_meets(self._constraints.get(cell), row[at]) for at, cell in keys))
            if options := list(islice(fitting, 20)):
                row = self._chance.choice(options) if self._chance else options[0]
                for column, cell in keys:
                    self._wish(cell, passing(Equals(row[column])))

    def _dodge_negations(self) -> None:
        for negation in self._unifier.conjunction.negations:
            outer = [
                (cell, constraint) for cell, constraint in negation.constraints.items() if cell[0] in negation.outer
            ]
            if outer and self._chance and self._chance.random() < 0.7:
                cell, constraint = self._chance.choice(outer)
                self._wish(self._unifier.place(cell), constraint.opposite)

    def draft(self, attached: bool) -> Draft | None:
        unifier = self._unifier
        links = unifier.conjunction.links + self._path_links()
        order = self._order()
        if order is None:
            return None
        if (
            self._chance
            and any(negation.gaps for negation in unifier.conjunction.negations)
            and self._chance.random() < 0.5
        ):
            # One more word can get two others past a `without { X < Y }`.
            order.insert(self._chance.randint(1, len(order)), None)
        numbers = {node: number for number, node in enumerate(order, 1) if node}
        for link in links if unifier.values.scheme else ():
            self._constraints.setdefault((link.name, LABEL), frozenset())
        values: dict[Cell, str | None] = {}
        for cells in self._equal_cells():
            constraints = frozenset().union(*(self._constraints.get(cell, ()) for cell in cells))
            options = self._options(cells[0][1], constraints, numbers.get(cells[0][0], 0))
            if not options:
                return None
            varied = self._chance.choice(options[:6]) if self._chance and self._chance.random() < 0.6 else options[0]
            values |= dict.fromkeys(cells, varied)
        if not unifier.values.scheme:
            values = self._refined(values, numbers)
        words: list[dict[str, str]] = [{} for _ in range(len(order) + 1)]
        for (owner, attribute), value in values.items():
            if value is not None and attribute != LABEL:
                words[numbers.get(owner, 0)][attribute] = value
        edges = [
            DraftEdge(numbers[it.head], numbers[it.dependent], values.get((it.name, LABEL)), it.layer) for it in links
        ]
        return Draft(words, edges, attached)

    def _refined(self, values: dict[Cell, str | None], numbers: dict[str, int]) -> dict[Cell, str | None]:
        """With enhanced edges, and with other values where the effect needs them."""
        compared = {cell for cells in self._equal_cells() if len(cells) > 1 for cell in cells}

        def allows(cell: Cell, text: str) -> bool:
            fits = cell not in compared and _meets(self._constraints.get(cell), text)
            return fits and self._can_be_written(cell[1], text)

        search = ValueSearch(self._critical, self._target, self._unifier, numbers, values)
        chosen, deps = search.run(self._attempt, allows)
        return {(word, "deps"): text for word, text in deps.items()} | chosen

    def _path_links(self) -> list[PatternLink]:
        unifier = self._unifier
        ends = [(unifier.find(path.top), unifier.find(path.bottom)) for path in unifier.conjunction.paths]
        headed = {link.dependent for link in unifier.conjunction.links}
        return [
            PatternLink(f"path to {low}", top, low)
            for top, low in dict.fromkeys(ends)
            if top != low and low not in headed
        ]

    def _equal_cells(self) -> list[list[Cell]]:
        """The cells that get a value, those together that are compared as equal."""
        groups = {cell: [cell] for cell in self._constraints if cell[1] not in (*_BY_POSITION, *self._of_edges)}
        for compare in self._unifier.conjunction.compares:
            cells = [self._unifier.place(cell) for side in values_of(compare) for cell in cells_in(side)]
            if compare.operator == "=" and len(cells) == 2 and not isinstance(compare.left, Derived):
                joined = list(dict.fromkeys(each for cell in cells for each in groups.get(cell, [cell])))
                groups |= dict.fromkeys(joined, joined)
        return list({id(group): group for group in groups.values()}.values())

    def _options(self, attribute: str, constraints: Constraints, number: int) -> list[str | None]:
        values = self._unifier.values
        blank = attribute in STORAGE or attribute.startswith(ANNOTATION)
        usual = {"form": f"w{number}", "deprel": "dep", "head": "0"}.get(attribute, "" if blank else None)
        first = [usual] if usual is not None and _meets(constraints, usual) else []
        found = dict.fromkeys([*first, *values.choices(attribute, constraints)])
        return [value for value in found if (blank and value != "_") or self._can_be_written(attribute, value)]

    def _can_be_written(self, attribute: str, value: str | None) -> bool:
        if value is None:
            return attribute not in ("form", LABEL)
        plain = bool(value) and value == value.strip() and value.isprintable()
        return plain and not (self._unifier.values.scheme and "|" in value and attribute not in ("form", "lemma"))

    def _order(self) -> list[str | None] | None:
        """The words from left to right, with None for one that only keeps others apart."""
        nodes = self._unifier.conjunction.nodes.copy()
        if self._chance:
            self._chance.shuffle(nodes)
        tied = sorted((it for it in nodes if it in self._unifier.bounds or self._is_pinned(it)), key=self._is_pinned)
        for length in range(max(len(nodes), 1), len(nodes) + _MOST_FILLERS):
            placed = next(filter(None, islice(self._placings(tied, length, {"": 0}), _MOST_PLACINGS)), None)
            if placed:
                at = {number: node for node, number in placed.items()}
                rest = (node for node in nodes if node not in placed)
                return [at.get(number) or next(rest, None) for number in range(1, length + 1)]
        return None

    def _is_pinned(self, node: str) -> bool:
        return any((node, attribute) in self._constraints for attribute in _BY_POSITION)

    def _placings(self, nodes: list[str], length: int, placed: dict[str, int]) -> Iterator[dict[str, int] | None]:
        """Ways to number the nodes, the last one first, with None for each dead end so that the caller can give up."""
        if not nodes:
            yield placed
            return
        node, bounds = nodes[-1], self._unifier.bounds
        # Leave room for the nodes that must come before and after.
        least = 1 + max((-most for most in bounds.get(node, {}).values()), default=0)
        most = length - max((-row.get(node, 0) for row in bounds.values()), default=0)
        for other in placed.keys() & bounds.keys() if node in bounds else ():
            least, most = (
                max(least, placed[other] - bounds[node][other]),
                min(most, placed[other] + bounds[other][node]),
            )
        for number in sorted({*range(int(least), int(most) + 1)}.difference(placed.values())):
            position = "last" if number == length else "first" if number == 1 else "mid"
            if _meets(self._constraints.get((node, "id")), str(number)) and _meets(
                self._constraints.get((node, "position")), position
            ):
                yield from self._placings(nodes[:-1], length, placed | {node: number})
        yield None


def _meets(constraints: Constraints | None, value: str) -> bool:
    return all(constraint.accepts(value) for constraint in constraints or ())
