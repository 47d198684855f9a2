"""What a pattern reads of a sentence: its read set. An edit that touches none of it cannot change the matches.

The Grew pattern `X[upos=VERB]; X -[obj]-> Y; Y.lemma = X.lemma` makes an `AttributeRead` of `upos` with the test
VERB, an `EdgeRead` with the label obj, and two `AttributeRead`s of `lemma` with no test.
"""

from collections.abc import Iterable, Iterator
from typing import assert_never

from sgp_asp.diagnostics import Span
from sgp_asp.ir.descriptions import AllOf, AnyOf, Description, Has, Unlike, ValueTest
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
    Same,
    Word,
)
from sgp_asp.ir.values import AttributeOf, Cell, LabelOf, Table, Value, readings
from sgp_asp.records import dataclass


@dataclass(slots=True)
class AttributeRead:
    """An attribute of a word. With no `test` the value itself counts, as in a comparison, so any change matters."""

    node: str
    attribute: str
    span: Span
    test: ValueTest | None = None
    wanted: bool = True
    """Whether the pattern gains from the test being passed: False under an odd number of negations."""
    key_of: tuple[Table, int] | None = None
    """The table and column in which the value, as it is, is looked up."""


@dataclass(slots=True)
class EdgeRead:
    """The edges of a layer whose labels pass `label`."""

    layer: str
    label: ValueTest
    span: Span
    wanted: bool
    edge: Edge | None
    """The condition that says where the edge is. None for the steps of a path, which can be anywhere."""


@dataclass(slots=True)
class LabelRead:
    """The label of a named edge, as a value."""

    edge: str


@dataclass(slots=True)
class OrderRead:
    """The order of words, by node number or by the attribute `scale`."""

    scale: str | None = None


Read = AttributeRead | EdgeRead | LabelRead | OrderRead


def reads(*conditions: Condition) -> Iterator[Read]:
    """All that the conditions read, at any depth, in written order."""
    for condition in conditions:
        for atom, wanted in signed_atoms(condition):
            yield from atom_reads(atom, wanted)


def signed_atoms(condition: Condition, wanted: bool = True) -> Iterator[tuple[Atom, bool]]:
    """Each atom, with whether the condition gains from its being true."""
    match condition:
        case Not():
            yield from signed_atoms(condition.part, not wanted)
        case And() | Or():
            for part in condition.parts:
                yield from signed_atoms(part, wanted)
        case _:
            yield condition, wanted


def atom_reads(atom: Atom, wanted: bool = True) -> Iterable[Read]:
    match atom:
        case Word():
            return _description_reads(atom.node, atom.description, wanted)
        case Edge():
            return [EdgeRead(atom.layer, atom.label, atom.span, wanted, atom)]
        case Path():
            return [EdgeRead(atom.layer, atom.label, atom.span, wanted, None)]
        case Distance():
            return [OrderRead(atom.scale)]
        case Closer():
            return [OrderRead()]
        case Same() | Distinct():
            return []
        case Compare():
            return [read for value in (atom.left, atom.right) for read in _value_reads(value, atom.span, wanted)]
        case Lookup():
            return _key_reads(atom, wanted)
        case _:
            assert_never(atom)


def _description_reads(node: str, description: Description, wanted: bool) -> Iterator[Read]:
    match description:
        case Has():
            yield AttributeRead(node, description.attribute, description.span, description.test, wanted)
        case Unlike():
            yield from _description_reads(node, description.part, not wanted)
        case AllOf() | AnyOf():
            for part in description.parts:
                yield from _description_reads(node, part, wanted)
        case _:
            assert_never(description)


def _key_reads(lookup: Lookup, wanted: bool) -> Iterator[Read]:
    for column, key in lookup.keys:
        if isinstance(key, AttributeOf):
            yield AttributeRead(key.node, key.attribute, lookup.span, None, wanted, (lookup.table, column))
        else:
            yield from _value_reads(key, lookup.span, wanted)


def _value_reads(value: Value, span: Span, wanted: bool) -> Iterator[Read]:
    for reading in readings(value):
        match reading:
            case AttributeOf():
                yield AttributeRead(reading.node, reading.attribute, span, None, wanted)
            case LabelOf():
                yield LabelRead(reading.edge)
            case Cell():
                pass  # A table is no part of the sentence.
            case _:
                assert_never(reading)


def attributes_read(condition: Condition) -> list[str]:
    """The attributes of words that a condition tests or compares."""
    return [read.attribute for read in reads(condition) if isinstance(read, AttributeRead)]
