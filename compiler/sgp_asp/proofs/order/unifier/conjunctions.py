"""A pattern as the words, edges and values that it asks for, in a form that can be laid over another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice, product
from typing import NamedTuple

from sgp_asp.graphs import graph
from sgp_asp.graphs.multigraph.graph import GAPS, METADATA
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.graphs.tokens.graph import ANNOTATION
from sgp_asp.ir import logic
from sgp_asp.ir import patterns as ir
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Has, OneOf, Unlike, attribute_tests
from sgp_asp.ir.labels import GapSize
from sgp_asp.ir.patterns import conjuncts, mentioned
from sgp_asp.ir.values import AttributeOf, Derived, LabelOf, Text, Value, readings
from sgp_asp.proofs.order.unifier.constraints import LABEL, SENTENCE, Cell, Need, need

_MOST_BRANCHES = 32


class Link(NamedTuple):
    """An edge. Its label is the cell `(name, LABEL)`; among tokens, the `deprel` of the dependent."""

    name: str
    head: str
    dependent: str
    layer: str = graph.BASIC


@dataclass(eq=False)
class Shape:
    """One conjunction. Whatever matches has all of this, and nothing that one of the `denials` asks for."""

    nodes: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    needs: dict[Cell, Need] = field(default_factory=dict)
    gaps: list[ir.Distance] = field(default_factory=list)
    apart: list[tuple[str, ...]] = field(default_factory=list)
    compares: list[ir.Compare] = field(default_factory=list)
    lookups: list[ir.Lookup] = field(default_factory=list)
    paths: list[ir.Path] = field(default_factory=list)
    denials: list["Shape"] = field(default_factory=list)
    compared: list[Cell] = field(default_factory=list)
    """The cells whose very value counts."""
    vague: set[str] = field(default_factory=set)
    """The attributes that are read at places which cannot be named here. LABEL stands for any edge."""
    whole: bool = True
    """Whether having the nodes, links, needs, gaps, apart and compares is enough for a match."""
    outer: frozenset[str] = frozenset()
    """In a denial, the variables that the pattern binds."""


def cell_of(node: str, attribute: str) -> Cell:
    return SENTENCE if attribute.startswith((ANNOTATION, METADATA)) else node, attribute


def cells_in(value: Value) -> Iterator[Cell]:
    for reading in readings(value):
        if isinstance(reading, AttributeOf):
            yield cell_of(reading.node, reading.attribute)
        elif isinstance(reading, LabelOf):
            yield reading.edge, LABEL


def shapes(pattern: ir.Pattern, side: str, tokens: bool) -> list[Shape]:
    """The pattern matches where one of these does. `side` goes before the name of each variable."""
    whole = ir.And(pattern.conditions)
    whole_renamed = logic.renamed(whole, {name: side + name for name in mentioned(whole)})
    return _Builder(side, tokens).shapes(logic.map_atoms(whole_renamed, _one_attribute_each), frozenset())


def _one_attribute_each(atom: ir.Atom) -> ir.Condition:
    if not isinstance(atom, ir.Word) or len({has.attribute for has in attribute_tests(atom.description)}) < 2:
        return atom
    description = atom.description
    if isinstance(description, Unlike):
        return ir.And((ir.Word(atom.node), ir.Not(_one_attribute_each(ir.Word(atom.node, description.part)))))
    assert isinstance(description, AllOf | AnyOf)
    parts = tuple(_one_attribute_each(ir.Word(atom.node, part)) for part in description.parts)
    return ir.And(parts) if isinstance(description, AllOf) else ir.Or(parts)


def _is_measured(part: ir.Condition) -> bool:
    """Whether it is an atom that reads a size, a height or the distance between two words."""
    if isinstance(part, ir.And | ir.Or | ir.Not):
        return False
    if isinstance(part, ir.Edge):
        return part.layer == GAPS
    gaps = (value for value in ir.values_of(part) if isinstance(value, Derived) and isinstance(value.function, GapSize))
    return any(gaps) or not MEASURES.isdisjoint(ir.attributes_read(part))


def _branches(condition: ir.Condition) -> list[tuple[ir.Condition, ...]]:
    """The conjunctions of which one must hold; at most one more than `_MOST_BRANCHES`."""
    if isinstance(condition, ir.And):
        options = product(*map(_branches, condition.parts))
        return [tuple(chain.from_iterable(option)) for option in islice(options, _MOST_BRANCHES + 1)]
    if isinstance(condition, ir.Or):
        return [branch for part in condition.parts for branch in _branches(part)][: _MOST_BRANCHES + 1]
    return [(condition,)]


class _Builder:
    def __init__(self, side: str, tokens: bool) -> None:
        self._side, self._tokens = side, tokens
        self._unnamed = 0

    def shapes(self, condition: ir.Condition, outer: frozenset[str]) -> list[Shape]:
        branches = _branches(condition)
        if len(branches) <= _MOST_BRANCHES:
            return [self._shape(branch, outer) for branch in branches]
        sure = [part for part in conjuncts(condition) if not isinstance(part, ir.Or | ir.Not)]
        return [replace(self._shape(sure, outer), vague=self._attributes(condition), whole=False)]

    def _shape(self, parts: Iterable[ir.Condition], outer: frozenset[str]) -> Shape:
        parts = list(parts)
        shape, tests = Shape(outer=outer), dict[Cell, list[Description]]()
        inside = outer | logic.bound(ir.And(tuple(parts)))
        for part in parts:
            if _is_measured(part):
                # Nothing is concluded from it, and any change to an edge or to the order may turn it.
                shape.vague |= {LABEL, *self._attributes(part)}
                shape.nodes += [part.node] if isinstance(part, ir.Word) else []
                shape.whole = False
            elif isinstance(part, ir.Not) and not outer:
                shape.denials += self.shapes(part.part, inside | {SENTENCE})
            elif isinstance(part, ir.Not | ir.And | ir.Or):
                shape.vague |= self._attributes(part)
                shape.whole = False
            else:
                for cell, description in self._add(shape, part):
                    tests.setdefault(cell, []).append(description)
        shape.needs = {cell: need(AllOf(tuple(each))) for cell, each in tests.items()}
        shape.nodes = list(dict.fromkeys(shape.nodes))
        return shape

    def _add(self, shape: Shape, atom: ir.Atom) -> Iterator[tuple[Cell, Description]]:
        """Put the atom in the shape, and give the tests that it makes of single values."""
        if isinstance(atom, ir.Word):
            attribute = next((has.attribute for has in attribute_tests(atom.description)), "form")
            shape.nodes += [] if attribute.startswith(METADATA) else [atom.node]
            if atom.description != AllOf(()):
                yield cell_of(atom.node, attribute), atom.description
        elif isinstance(atom, ir.Edge):
            yield from self._edge(shape, atom)
        elif isinstance(atom, ir.Compare | ir.Lookup):
            yield from self._comparison(shape, atom)
        else:
            shape.nodes += ir.variables(atom)
            if isinstance(atom, ir.Distance):
                shape.gaps.append(atom)
            elif isinstance(atom, ir.Distinct):
                shape.apart.append(atom.nodes)
            else:
                shape.paths += [atom] if isinstance(atom, ir.Path) else []
                shape.vague |= self._attributes(atom)
                shape.whole = False

    def _edge(self, shape: Shape, edge: ir.Edge) -> Iterator[tuple[Cell, Description]]:
        self._unnamed += 1
        link = Link(edge.name or f"{self._side}edge {self._unnamed}", edge.head, edge.dependent, edge.layer)
        shape.nodes += edge.head, edge.dependent
        # A test on an edge that the pattern has named asks for no edge of its own.
        if link not in shape.links and link.name not in shape.outer:
            shape.links.append(link)
        if edge.label != ANYTHING:
            cell = (edge.dependent, "deprel") if self._tokens and edge.layer == graph.BASIC else (link.name, LABEL)
            yield cell, Has(cell[1], edge.label)

    def _comparison(self, shape: Shape, atom: ir.Compare | ir.Lookup) -> Iterator[tuple[Cell, Description]]:
        cells = [cell for value in ir.values_of(atom) for cell in cells_in(value)]
        shape.compared += cells
        shape.nodes += [owner for owner, attribute in cells if owner != SENTENCE and attribute != LABEL]
        if isinstance(atom, ir.Compare):
            shape.compares.append(atom)
            return
        shape.lookups.append(atom)
        shape.whole = False
        for column, value in atom.keys:
            if isinstance(value, AttributeOf):
                rows = (row for row in atom.table.rows if fits_constants(atom, row))
                texts = OneOf(frozenset(row[column] for row in rows))
                yield cell_of(value.node, value.attribute), Has(value.attribute, texts)

    def _attributes(self, condition: ir.Condition) -> set[str]:
        found: set[str] = set()
        for atom in ir.atoms(condition):
            if isinstance(atom, ir.Word):
                found.update(has.attribute for has in attribute_tests(atom.description))
            elif isinstance(atom, ir.Edge | ir.Path):
                found.update(("head", "deprel", "edom") if self._tokens else [LABEL])
            found.update([LABEL] if _is_measured(atom) else [])
            found.update(attribute for value in ir.values_of(atom) for _, attribute in cells_in(value))
        return found


def fits_constants(lookup: ir.Lookup, row: tuple[str, ...]) -> bool:
    return all(row[column] == value.text for column, value in lookup.keys if isinstance(value, Text))
