"""The logic of patterns: which variables a part binds, the branches of a choice, and renaming.

In Grew's `pattern { X -> Y } without { Y -> Z }`, X and Y are *bound* and Z is local to the negation.
A variable is *surely bound* if every branch of every `Or` around it binds it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import chain, count, islice, product
from typing import NamedTuple, assert_never

from sgp_asp.ir.patterns import (
    And,
    Atom,
    Closer,
    Compare,
    Condition,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Pattern,
    Same,
    Word,
    atoms,
    mentioned,
    variables,
)
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Reading, Text, Value
from sgp_asp.records import replace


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
        if not isinstance(condition, (And, Or, Not)):
            scope.atoms.append(condition)
        elif isinstance(condition, Not):
            scope.negations.append(condition)
        elif isinstance(condition, Or) and len(condition.parts) != 1:
            scope.choices.append(condition)
        else:
            pending += reversed(condition.parts)
    return scope


def bound_in_order(condition: Condition) -> tuple[str, ...]:
    """The variables that occur outside every `Not`, in written order."""
    match condition:
        case Not():
            return ()
        case And() | Or():
            return tuple(dict.fromkeys(chain.from_iterable(map(bound_in_order, condition.parts))))
        case _:
            return tuple(dict.fromkeys(variables(condition)))


def bound(condition: Condition) -> set[str]:
    return set(bound_in_order(condition))


def surely_bound(condition: Condition) -> set[str]:
    match condition:
        case Not():
            return set()
        case And():
            return set().union(*map(surely_bound, condition.parts))
        case Or():
            return set.intersection(*map(surely_bound, condition.parts)) if condition.parts else set()
        case _:
            return set(variables(condition))


def negated(condition: Condition) -> set[str]:
    """The variables that occur under some `Not`."""
    if isinstance(condition, And | Or):
        return set().union(*map(negated, condition.parts))
    return set(mentioned(condition)) if isinstance(condition, Not) else set()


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


def moved_into_branches(parts: tuple[Condition, ...], visible: frozenset[str]) -> tuple[Condition, ...]:
    """Where only some branches of a choice bind a variable, what else mentions it moves into each branch.

    A negation shares such a variable after some branches, and has it to itself after the others. Unlike
    `next_choice`, this leaves all other parts where they are. The `visible` variables are bound outside `parts`.
    """
    unsettled = negated(And(parts)) - visible - surely_bound(And(parts))
    for choice in parts:
        unsure = unsettled & bound(choice)
        tied = [part for part in parts if part is not choice and unsure.intersection(mentioned(part))]
        if isinstance(choice, Or) and tied:
            merged = Or(tuple(And((branch, *tied)) for branch in choice.parts), span=choice.span)
            rest = (part for part in parts if part is not choice and part not in tied)
            return moved_into_branches((*rest, merged), visible)
    return parts


def conjunctions(condition: Condition, most: int) -> list[tuple[Condition, ...]]:
    """The conjunctions of which one must hold (disjunctive normal form), cut off at `most + 1`. A `Not` stays whole."""
    if isinstance(condition, And):
        options = product(*(conjunctions(part, most) for part in condition.parts))
        return [tuple(chain.from_iterable(option)) for option in islice(options, most + 1)]
    if isinstance(condition, Or):
        return [option for part in condition.parts for option in conjunctions(part, most)][: most + 1]
    return [(condition,)]


def map_readings(value: Value, change: Callable[[Reading], Value]) -> Value:
    match value:
        case Text():
            return value
        case Derived():
            return replace(value, source=map_readings(value.source, change))
        case Joined():
            return replace(value, parts=tuple(map_readings(part, change) for part in value.parts))
        case _:
            return change(value)


def map_atoms(condition: Condition, change: Callable[[Atom], Condition]) -> Condition:
    if isinstance(condition, And | Or):
        return replace(condition, parts=tuple(map_atoms(part, change) for part in condition.parts))
    if isinstance(condition, Not):
        return replace(condition, part=map_atoms(condition.part, change))
    return change(condition)


def map_values(atom: Atom, change: Callable[[Value], Value]) -> Atom:
    match atom:
        case Compare():
            return replace(atom, left=change(atom.left), right=change(atom.right))
        case Lookup():
            return replace(atom, keys=tuple((column, change(value)) for column, value in atom.keys))
        case Word() | Edge() | Path() | Distance() | Closer() | Same() | Distinct():
            return atom
        case _:
            assert_never(atom)


def renamed_value(value: Value, names: Mapping[str, str]) -> Value:
    def rename(reading: Reading) -> Value:
        match reading:
            case AttributeOf():
                return replace(reading, node=names.get(reading.node, reading.node))
            case LabelOf():
                return replace(reading, edge=names.get(reading.edge, reading.edge))
            case Cell():
                return replace(reading, row=names.get(reading.row, reading.row))
            case _:
                assert_never(reading)

    return map_readings(value, rename)


def renamed(condition: Condition, names: Mapping[str, str]) -> Condition:
    """The condition with other names for some variables."""

    def new(name: str) -> str:
        return names.get(name, name)

    def rename(atom: Atom) -> Condition:
        match atom:
            case Word():
                return replace(atom, node=new(atom.node))
            case Edge():
                name = None if atom.name is None else new(atom.name)
                return replace(atom, head=new(atom.head), dependent=new(atom.dependent), name=name)
            case Path():
                return replace(atom, top=new(atom.top), bottom=new(atom.bottom))
            case Distance() | Same():
                return replace(atom, left=new(atom.left), right=new(atom.right))
            case Closer():
                return replace(atom, anchor=new(atom.anchor), near=new(atom.near), far=new(atom.far))
            case Distinct():
                return replace(atom, nodes=tuple(map(new, atom.nodes)))
            case Compare():
                return map_values(atom, lambda value: renamed_value(value, names))
            case Lookup():
                return map_values(replace(atom, row=new(atom.row)), lambda value: renamed_value(value, names))
            case _:
                assert_never(atom)

    return map_atoms(condition, rename)


def on_scale(pattern: Pattern, scale: str) -> Pattern:
    """Measure word order by an attribute, so that no test of order holds of a node that lacks it."""

    def scaled(atom: Atom) -> Condition:
        return replace(atom, scale=scale) if isinstance(atom, Distance) else atom

    return replace(pattern, conditions=tuple(map_atoms(part, scaled) for part in pattern.conditions))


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
    return isinstance(condition, Not) and any(isinstance(atom, Edge) for atom in atoms(condition))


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
