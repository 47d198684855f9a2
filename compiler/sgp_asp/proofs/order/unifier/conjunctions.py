"""A pattern in disjunctive normal form: a list of conjunctions, each a flat list of words, edges and constraints.

`X [upos=N]; X -> Y` with `without { Y [F] }` is one conjunction with the nodes X and Y, one link, a constraint on the
cell (X, `upos`) and one negation, which is a conjunction too.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple, assert_never

from sgp_asp.graphs import graph
from sgp_asp.graphs.multigraph.graph import GAPS, METADATA
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.graphs.tokens.graph import ANNOTATION
from sgp_asp.ir import access, logic, values
from sgp_asp.ir import patterns as ir
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Has, OneOf, Unlike, attribute_tests
from sgp_asp.ir.labels import GapSize
from sgp_asp.ir.patterns import conjuncts, mentioned
from sgp_asp.ir.values import AttributeOf, Derived, LabelOf, Text, Value, readings
from sgp_asp.proofs.order.unifier.constraints import LABEL, SENTENCE, Cell, Constraint, constraint

_MOST_BRANCHES = 32


class PatternLink(NamedTuple):
    """An edge. Its label is the cell `(name, LABEL)`; among tokens, the `deprel` of the dependent."""

    name: str
    head: str
    dependent: str
    layer: str = graph.BASIC


@dataclass(eq=False)
class Conjunction:
    """One conjunction. Whatever matches has all of this, and nothing that one of the `negations` asks for."""

    nodes: list[str] = field(default_factory=list)
    links: list[PatternLink] = field(default_factory=list)
    constraints: dict[Cell, Constraint] = field(default_factory=dict)
    gaps: list[ir.Distance] = field(default_factory=list)
    apart: list[tuple[str, ...]] = field(default_factory=list)
    compares: list[ir.Compare] = field(default_factory=list)
    lookups: list[ir.Lookup] = field(default_factory=list)
    paths: list[ir.Path] = field(default_factory=list)
    negations: list["Conjunction"] = field(default_factory=list)
    compared: list[Cell] = field(default_factory=list)
    """The cells that are compared or looked up, so that any change to their value may matter."""
    read_anywhere: set[str] = field(default_factory=set)
    """The attributes that are read on words with no variable, as along a path. LABEL stands for any edge."""
    whole: bool = True
    """Whether having the nodes, links, needs, gaps, apart and compares is enough for a match."""
    outer: frozenset[str] = frozenset()
    """In a negation, the variables that the pattern binds."""


def cell_of(node: str, attribute: str) -> Cell:
    return SENTENCE if attribute.startswith((ANNOTATION, METADATA)) else node, attribute


def cells_in(value: Value) -> Iterator[Cell]:
    for reading in readings(value):
        match reading:
            case AttributeOf(node, attribute):
                yield cell_of(node, attribute)
            case LabelOf(edge):
                yield edge, LABEL
            case values.Cell():
                pass  # No rule changes a table.
            case _:
                assert_never(reading)


def conjunctions(pattern: ir.Pattern, side: str, tokens: bool) -> list[Conjunction]:
    """The pattern matches where one of these does. `side` goes before the name of each variable."""
    whole = ir.And(pattern.conditions)
    whole_renamed = logic.renamed(whole, {name: side + name for name in mentioned(whole)})
    return _ConjunctionBuilder(side, tokens).conjunctions(
        logic.map_atoms(whole_renamed, _one_attribute_each), frozenset()
    )


def _one_attribute_each(atom: ir.Atom) -> ir.Condition:
    if not isinstance(atom, ir.Word) or len({has.attribute for has in attribute_tests(atom.description)}) < 2:
        return atom
    description = atom.description
    match description:
        case Has():
            return atom
        case Unlike(part):
            return ir.And((ir.Word(atom.node), ir.Not(_one_attribute_each(ir.Word(atom.node, part)))))
        case AllOf(parts):
            return ir.And(tuple(_one_attribute_each(ir.Word(atom.node, part)) for part in parts))
        case AnyOf(parts):
            return ir.Or(tuple(_one_attribute_each(ir.Word(atom.node, part)) for part in parts))
        case _:
            assert_never(description)


def _is_measured(part: ir.Condition) -> bool:
    """Whether it is an atom that reads a size, a height or the distance between two words."""
    if isinstance(part, ir.And | ir.Or | ir.Not):
        return False
    if isinstance(part, ir.Edge):
        return part.layer == GAPS
    gaps = (value for value in ir.values_of(part) if isinstance(value, Derived) and isinstance(value.function, GapSize))
    return any(gaps) or not MEASURES.isdisjoint(access.attributes_read(part))


class _ConjunctionBuilder:
    def __init__(self, side: str, tokens: bool) -> None:
        self._side, self._tokens = side, tokens
        self._unnamed = 0

    def conjunctions(self, condition: ir.Condition, outer: frozenset[str]) -> list[Conjunction]:
        branches = logic.conjunctions(condition, _MOST_BRANCHES)
        if len(branches) <= _MOST_BRANCHES:
            return [self._conjunction(branch, outer) for branch in branches]
        sure = [part for part in conjuncts(condition) if not isinstance(part, ir.Or | ir.Not)]
        return [replace(self._conjunction(sure, outer), read_anywhere=self._attributes(condition), whole=False)]

    def _conjunction(self, parts: Iterable[ir.Condition], outer: frozenset[str]) -> Conjunction:
        parts = list(parts)
        conjunction, tests = Conjunction(outer=outer), dict[Cell, list[Description]]()
        inside = outer | logic.bound(ir.And(tuple(parts)))
        for part in parts:
            if _is_measured(part):
                # Nothing is concluded from it, and any change to an edge or to the order may turn it.
                conjunction.read_anywhere |= {LABEL, *self._attributes(part)}
                conjunction.nodes += [part.node] if isinstance(part, ir.Word) else []
                conjunction.whole = False
            elif isinstance(part, ir.Not) and not outer:
                conjunction.negations += self.conjunctions(part.part, inside | {SENTENCE})
            elif isinstance(part, ir.Not | ir.And | ir.Or):
                conjunction.read_anywhere |= self._attributes(part)
                conjunction.whole = False
            else:
                for cell, description in self._add(conjunction, part):
                    tests.setdefault(cell, []).append(description)
        conjunction.constraints = {cell: constraint(AllOf(tuple(each))) for cell, each in tests.items()}
        conjunction.nodes = list(dict.fromkeys(conjunction.nodes))
        return conjunction

    def _add(self, conjunction: Conjunction, atom: ir.Atom) -> Iterator[tuple[Cell, Description]]:
        """Put the atom in the conjunction, and give the tests that it makes of single values."""
        match atom:
            case ir.Word(node, description):
                attribute = next((has.attribute for has in attribute_tests(description)), "form")
                conjunction.nodes += [] if attribute.startswith(METADATA) else [node]
                if description != AllOf(()):
                    yield cell_of(node, attribute), description
            case ir.Edge():
                yield from self._edge(conjunction, atom)
            case ir.Compare() | ir.Lookup():
                yield from self._comparison(conjunction, atom)
            case ir.Distance():
                conjunction.nodes += ir.variables(atom)
                conjunction.gaps.append(atom)
            case ir.Distinct(nodes):
                conjunction.nodes += nodes
                conjunction.apart.append(nodes)
            case ir.Path() | ir.Closer() | ir.Same():
                conjunction.nodes += ir.variables(atom)
                conjunction.paths += [atom] if isinstance(atom, ir.Path) else []
                conjunction.read_anywhere |= self._attributes(atom)
                conjunction.whole = False
            case _:
                assert_never(atom)

    def _edge(self, conjunction: Conjunction, edge: ir.Edge) -> Iterator[tuple[Cell, Description]]:
        self._unnamed += 1
        link = PatternLink(edge.name or f"{self._side}edge {self._unnamed}", edge.head, edge.dependent, edge.layer)
        conjunction.nodes += edge.head, edge.dependent
        # A test on an edge that the pattern has named asks for no edge of its own.
        if link not in conjunction.links and link.name not in conjunction.outer:
            conjunction.links.append(link)
        if edge.label != ANYTHING:
            cell = (edge.dependent, "deprel") if self._tokens and edge.layer == graph.BASIC else (link.name, LABEL)
            yield cell, Has(cell[1], edge.label)

    def _comparison(self, conjunction: Conjunction, atom: ir.Compare | ir.Lookup) -> Iterator[tuple[Cell, Description]]:
        cells = [cell for value in ir.values_of(atom) for cell in cells_in(value)]
        conjunction.compared += cells
        conjunction.nodes += [owner for owner, attribute in cells if owner != SENTENCE and attribute != LABEL]
        if isinstance(atom, ir.Compare):
            conjunction.compares.append(atom)
            return
        conjunction.lookups.append(atom)
        conjunction.whole = False
        for column, value in atom.keys:
            if isinstance(value, AttributeOf):
                rows = (row for row in atom.table.rows if fits_constants(atom, row))
                texts = OneOf(frozenset(row[column] for row in rows))
                yield cell_of(value.node, value.attribute), Has(value.attribute, texts)

    def _attributes(self, condition: ir.Condition) -> set[str]:
        """The read set of a condition, as attributes."""
        found = {LABEL for atom in ir.atoms(condition) if _is_measured(atom)}
        for read in access.reads(condition):
            match read:
                case access.AttributeRead():
                    found.add(read.attribute)
                case access.EdgeRead():
                    found.update(("head", "deprel", "edom") if self._tokens else [LABEL])
                case access.LabelRead():
                    found.add(LABEL)
                case access.OrderRead():
                    pass  # A rule that changes the order of words is never proved harmless to such a condition.
                case _:
                    assert_never(read)
        return found


def fits_constants(lookup: ir.Lookup, row: tuple[str, ...]) -> bool:
    return all(row[column] == value.text for column, value in lookup.keys if isinstance(value, Text))
