"""What a rule looks for: a formula over variables that stand for words, edges and table rows.

Variables are existential, and nothing keeps two of them apart but `Distinct`. One that occurs only under a
`Not` is local to it. One that only some branches of an `Or` mention is unbound in the others.
"""

from collections.abc import Iterator, KeysView
from typing import Literal, assert_never

from sgp_asp.graphs.graph import BASIC
from sgp_asp.ir.descriptions import ANY_WORD, ANYTHING, Description, ValueTest
from sgp_asp.ir.located import Located
from sgp_asp.ir.values import Table, Value, readings, variable_of
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class Word(Located):
    node: str
    description: Description = ANY_WORD


@dataclass(frozen=True, slots=True)
class Edge(Located):
    """An edge of one layer of the graph. Only graphs with parallel edges need to `name` it."""

    head: str
    dependent: str
    label: ValueTest = ANYTHING
    name: str | None = None
    layer: str = BASIC


@dataclass(frozen=True, slots=True)
class Path(Located):
    """A walk down from `top` to `bottom` over edges that all pass `label`. With no steps they are one word."""

    top: str
    bottom: str
    least: int = 1
    most: int | None = None
    label: ValueTest = ANYTHING
    layer: str = BASIC


@dataclass(frozen=True, slots=True)
class Distance(Located):
    """`least <= right - left <= most`, in node numbers or in the whole-number attribute `scale`.

    The default is "left precedes right". None is no bound.
    """

    left: str
    right: str
    least: int | None = 1
    most: int | None = None
    scale: str | None = None


@dataclass(frozen=True, slots=True)
class Closer(Located):
    """`near` is fewer words away from `anchor` than `far` is, or as many and to the left of `far`.

    `far_is_candidate` adds nothing to that meaning. It promises that this is in a negation of which every other part
    holds of `far` too, on a tree, as in the lowering of `nearest`. The matcher then has a quicker way.
    """

    anchor: str
    near: str
    far: str
    far_is_candidate: bool = False


@dataclass(frozen=True, slots=True)
class Same(Located):
    """Two variables stand for one word."""

    left: str
    right: str


@dataclass(frozen=True, slots=True)
class Distinct(Located):
    nodes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Compare(Located):
    """Both values exist and stand in the relation: `=` and `!=` as text, the others as numbers."""

    left: Value
    operator: Literal["=", "!=", "<", "<=", ">", ">="]
    right: Value


@dataclass(frozen=True, slots=True)
class Lookup(Located):
    """`row` is a row of the table that has, in each of the given columns, the given value."""

    row: str
    table: Table
    keys: tuple[tuple[int, Value], ...]


@dataclass(frozen=True, slots=True)
class And(Located):
    parts: tuple["Condition", ...]


@dataclass(frozen=True, slots=True)
class Or(Located):
    parts: tuple["Condition", ...]


@dataclass(frozen=True, slots=True)
class Not(Located):
    part: "Condition"


Atom = Word | Edge | Path | Distance | Closer | Same | Distinct | Compare | Lookup
Condition = Atom | And | Or | Not


@dataclass(frozen=True, slots=True)
class Pattern(Located):
    """A match is a distinct binding of `names` under which all the conditions can hold.

    Matches are ranked by their bindings, compared in the order of `names`.
    """

    names: tuple[str, ...]
    conditions: tuple[Condition, ...]


def atoms(condition: Condition) -> Iterator[Atom]:
    """Every atom of a condition, at any depth."""
    if isinstance(condition, Not):
        yield from atoms(condition.part)
    elif isinstance(condition, And | Or):
        for part in condition.parts:
            yield from atoms(part)
    else:
        yield condition


def values_of(atom: Atom) -> tuple[Value, ...]:
    match atom:
        case Word() | Edge() | Path() | Distance() | Closer() | Same() | Distinct():
            return ()
        case Compare():
            return atom.left, atom.right
        case Lookup():
            return tuple(value for _, value in atom.keys)
        case _:
            assert_never(atom)


def variables(atom: Atom) -> tuple[str, ...]:
    """The variables that an atom mentions, in written order."""
    match atom:
        case Word():
            return (atom.node,)
        case Edge():
            return (atom.head, atom.dependent) if atom.name is None else (atom.head, atom.dependent, atom.name)
        case Path():
            return atom.top, atom.bottom
        case Distance() | Same():
            return atom.left, atom.right
        case Closer():
            return atom.anchor, atom.near, atom.far
        case Distinct():
            return atom.nodes
        case Compare() | Lookup():
            read = tuple(variable_of(reading) for value in values_of(atom) for reading in readings(value))
            return (*read, atom.row) if isinstance(atom, Lookup) else read
        case _:
            assert_never(atom)


def mentioned(*conditions: Condition) -> KeysView[str]:
    """Every variable, at any depth, as a set in written order."""
    return {name: None for condition in conditions for atom in atoms(condition) for name in variables(atom)}.keys()


def conjuncts(*conditions: Condition) -> list[Condition]:
    """The conditions, with each `And` replaced by its parts."""
    return [part for each in conditions for part in (conjuncts(*each.parts) if isinstance(each, And) else [each])]


def node_slots(pattern: Pattern) -> dict[str, int]:
    """The names that stand for words, not edges or rows, each with its position in a match."""
    every = [atom for condition in pattern.conditions for atom in atoms(condition)]
    others = {atom.row if isinstance(atom, Lookup) else atom.name for atom in every if isinstance(atom, Lookup | Edge)}
    return {name: slot for slot, name in enumerate(pattern.names, 1) if name not in others}
