"""A condition as nested conjunctions, and which variables each part shares with the rest."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice, product
from typing import Any, NamedTuple

from sgp_asp.ir import patterns
from sgp_asp.ir.patterns import (
    And,
    Atom,
    Compare,
    Condition,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Pattern,
    mentioned,
    variables,
)
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Reading, Value


class Scope(NamedTuple):
    """One conjunction. Taking its parts in this order binds every variable before a negation needs it."""

    atoms: list[Atom]
    choices: list[Or]
    negations: list[Not]


def scope_of(conditions: Iterable[Condition]) -> Scope:
    scope = Scope([], [], [])
    pending = list(conditions)[::-1]
    while pending:
        condition = pending.pop()
        if isinstance(condition, And) or (isinstance(condition, Or) and len(condition.parts) == 1):
            pending += reversed(condition.parts)
        elif isinstance(condition, Or):
            scope.choices.append(condition)
        elif isinstance(condition, Not):
            scope.negations.append(condition)
        else:
            scope.atoms.append(condition)
    return scope


def surely_bound(condition: Condition) -> set[str]:
    if isinstance(condition, Not):
        return set()
    if isinstance(condition, And):
        return set().union(*map(surely_bound, condition.parts))
    if isinstance(condition, Or):
        return set.intersection(*map(surely_bound, condition.parts)) if condition.parts else set()
    return set(variables(condition))


def next_choice(scope: Scope, bound: Collection[str]) -> tuple[Sequence[Condition], Scope]:
    """The branches of the scope's first choice, and what is left to do after it.

    If only some branches bind a variable that the rest mentions, its meaning there depends on the branch
    taken, so the rest moves into each branch.
    """
    choice, *later = scope.choices
    rest: list[Condition] = [*later, *scope.negations]
    sure, used_later = surely_bound(choice), mentioned(*rest)
    if any(name in used_later and name not in sure and name not in bound for name in mentioned(choice)):
        return [And((branch, *rest)) for branch in choice.parts], Scope([], [], [])
    return choice.parts, Scope([], later, scope.negations)


_VARIABLE_FIELDS = (
    "node",
    "head",
    "dependent",
    "name",
    "top",
    "bottom",
    "left",
    "right",
    "anchor",
    "near",
    "far",
    "row",
)


def bound(condition: Condition) -> set[str]:
    """The variables that occur outside every `Not`."""
    if isinstance(condition, And | Or):
        return set().union(*map(bound, condition.parts))
    return set() if isinstance(condition, Not) else set(patterns.variables(condition))


def map_readings(value: Value, change: Callable[[Reading], Value]) -> Value:
    if isinstance(value, Derived):
        return replace(value, source=map_readings(value.source, change))
    if isinstance(value, Joined):
        return replace(value, parts=tuple(map_readings(part, change) for part in value.parts))
    return change(value) if isinstance(value, AttributeOf | LabelOf | Cell) else value


def map_atoms(condition: Condition, change: Callable[[patterns.Atom], Condition]) -> Condition:
    if isinstance(condition, And | Or):
        return replace(condition, parts=tuple(map_atoms(part, change) for part in condition.parts))
    if isinstance(condition, Not):
        return replace(condition, part=map_atoms(condition.part, change))
    return change(condition)


def map_values(atom: patterns.Atom, change: Callable[[Value], Value]) -> patterns.Atom:
    if isinstance(atom, Compare):
        return replace(atom, left=change(atom.left), right=change(atom.right))
    if isinstance(atom, Lookup):
        return replace(atom, keys=tuple((column, change(value)) for column, value in atom.keys))
    return atom


def renamed_value(value: Value, names: Mapping[str, str]) -> Value:
    def rename(reading: Reading) -> Value:
        if isinstance(reading, AttributeOf):
            return replace(reading, node=names.get(reading.node, reading.node))
        if isinstance(reading, LabelOf):
            return replace(reading, edge=names.get(reading.edge, reading.edge))
        return replace(reading, row=names.get(reading.row, reading.row))

    return map_readings(value, rename)


def renamed(condition: Condition, names: Mapping[str, str]) -> Condition:
    """The condition with other names for some variables."""

    def rename(atom: patterns.Atom) -> Condition:
        if isinstance(atom, patterns.Distinct):
            return replace(atom, nodes=tuple(names.get(node, node) for node in atom.nodes))
        atom = map_values(atom, lambda value: renamed_value(value, names))
        old = {field: getattr(atom, field, None) for field in _VARIABLE_FIELDS}
        new: dict[str, Any] = {field: names.get(name, name) for field, name in old.items() if isinstance(name, str)}
        return replace(atom, **new)

    return map_atoms(condition, rename)


def edge_ends(pattern: Pattern) -> dict[str, str]:
    """The dependent of each named edge. In a tree that is all there is to know about the edge."""
    edges = (atom for atom in patterns.atoms(And(pattern.conditions)) if isinstance(atom, Edge))
    return {edge.name: edge.dependent for edge in edges if edge.name is not None}


def label_as_attribute(value: Value, ends: Mapping[str, str]) -> Value:
    return map_readings(
        value,
        lambda read: AttributeOf(ends[read.edge], "deprel", span=read.span) if isinstance(read, LabelOf) else read,
    )


def without_edge_names(pattern: Pattern) -> Pattern:
    """The same pattern over trees, where an edge's label is its dependent's attribute `deprel`."""
    ends = edge_ends(pattern)
    if not ends:
        return pattern

    def change(atom: patterns.Atom) -> Condition:
        if isinstance(atom, Edge):
            return replace(atom, name=None)
        return map_values(atom, lambda value: label_as_attribute(value, ends))

    names = tuple(name for name in pattern.names if name not in ends)
    return replace(pattern, names=names, conditions=tuple(map_atoms(part, change) for part in pattern.conditions))


def branches(pattern: Pattern, most: int) -> list[Pattern] | None:
    """Patterns with the same matches between them, each of which binds all its names; None if more than `most`."""
    if not any(isinstance(part, And | Or) for part in pattern.conditions):
        return [pattern]
    names = set(pattern.names)

    def expand(condition: Condition) -> list[tuple[Condition, ...]]:
        if isinstance(condition, And):
            choices = islice(product(*map(expand, condition.parts)), most + 1)
            return [tuple(part for parts in choice for part in parts) for choice in choices]
        if isinstance(condition, Or):
            options = [option for part in condition.parts for option in expand(part)]
            if len(options) > most or len({frozenset(bound(And(option)) & names) for option in options}) > 1:
                return options
        return [(condition,)]

    options = expand(And(pattern.conditions))
    if len(options) > most:
        return None
    return [
        replace(pattern, names=tuple(name for name in pattern.names if name in bound(And(option))), conditions=option)
        for option in options
    ]


def denies_edges(condition: Condition) -> bool:
    if isinstance(condition, And | Or):
        return any(map(denies_edges, condition.parts))
    return isinstance(condition, Not) and any(isinstance(atom, Edge) for atom in patterns.atoms(condition))


def with_path_ends(pattern: Pattern) -> Pattern:
    """The same pattern, with a variable for the word after the top of each path and for that before the bottom.

    A proof can then use them against a condition that denies an edge.
    """
    fresh = (f"#step{number}" for number in count())

    def spelled_out(condition: Condition) -> Condition:
        if isinstance(condition, And | Or):
            return replace(condition, parts=tuple(map(spelled_out, condition.parts)))
        if not isinstance(condition, Path) or condition.least < 1:
            return condition
        second, last, rest = next(fresh), next(fresh), replace(condition, least=0, most=None)
        first_step = Edge(condition.top, second, layer=condition.layer), replace(rest, top=second)
        last_step = Edge(last, condition.bottom, layer=condition.layer), replace(rest, bottom=last)
        return And((condition, *first_step, *last_step))

    return replace(pattern, conditions=tuple(map(spelled_out, pattern.conditions)))
