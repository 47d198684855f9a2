"""Texts that a rule compares or writes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Literal, assert_never

from sgp_asp import regexes
from sgp_asp.diagnostics import NOWHERE, Span
from sgp_asp.ir.located import Located
from sgp_asp.records import dataclass


@dataclass(frozen=True, eq=False)
class Table:
    """A mapping or lexicon. Two tables are equal only if they are the same object."""

    name: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    span: Span = NOWHERE


class TextFunction(Located, ABC):
    """A function from text to text, undefined where it gives None. `str` spells it for a reader."""

    __slots__ = ()

    @abstractmethod
    def apply(self, text: str) -> str | None: ...


@dataclass(frozen=True, slots=True)
class Group(TextFunction):
    """What a group of a regex captured; empty if the regex matched without it."""

    pattern: str
    index: int
    whole: bool = True

    def apply(self, text: str) -> str | None:
        found = regexes.find(self.pattern, text, self.whole, self.span)
        return None if found is None else found[self.index] or ""

    def __str__(self) -> str:
        return f"group {self.index} of /{self.pattern}/"


@dataclass(frozen=True, slots=True)
class Parts(TextFunction):
    """The text cut by tabs wherever a regex matches; undefined if that gives fewer than two parts.

    A part ends in a space if a separator of some width followed it: `_` cuts `a_priori` into `a `, a tab, `priori`.
    """

    separator: str

    def apply(self, text: str) -> str | None:
        pieces = regexes.replace(self.separator, lambda found: " \t" if found[0] else "\t", text, self.span)
        parts = [part for part in pieces.split("\t") if part.strip(" ")]
        return "\t".join(parts).removesuffix(" ") if len(parts) > 1 else None

    def __str__(self) -> str:
        return f"the parts between /{self.separator}/"


Case = Literal["lower", "upper", "capital"]


@dataclass(frozen=True, slots=True)
class InCase(TextFunction):
    """`capital` raises the first character and leaves the others as they are."""

    case: Case

    def apply(self, text: str) -> str:
        match self.case:
            case "lower":
                return text.lower()
            case "upper":
                return text.upper()
            case "capital":
                return text[:1].title() + text[1:]
            case _:
                assert_never(self.case)

    def __str__(self) -> str:
        return "the text with a capital" if self.case == "capital" else f"the text in {self.case} case"


@dataclass(frozen=True, slots=True)
class Text(Located):
    text: str


@dataclass(frozen=True, slots=True)
class AttributeOf(Located):
    """In a tree, a word's label is its attribute `deprel`."""

    node: str
    attribute: str


@dataclass(frozen=True, slots=True)
class LabelOf(Located):
    """The label of a named `Edge`."""

    edge: str


@dataclass(frozen=True, slots=True)
class Cell(Located):
    """A column of the row that a `Lookup` found."""

    row: str
    table: Table
    column: int


@dataclass(frozen=True, slots=True)
class Derived(Located):
    source: "Value"
    function: TextFunction


@dataclass(frozen=True, slots=True)
class Joined(Located):
    """Texts end to end. It can be written, not compared."""

    parts: tuple["Value", ...]


Reading = AttributeOf | LabelOf | Cell
Value = Text | Reading | Derived | Joined


def readings(value: Value) -> Iterator[Reading]:
    """What a value reads from the sentence and the tables, left to right."""
    if isinstance(value, Derived):
        yield from readings(value.source)
    elif isinstance(value, Joined):
        for part in value.parts:
            yield from readings(part)
    elif not isinstance(value, Text):
        yield value


def variable_of(reading: Reading) -> str:
    match reading:
        case AttributeOf():
            return reading.node
        case LabelOf():
            return reading.edge
        case Cell():
            return reading.row
        case _:
            assert_never(reading)


def evaluate(value: Value, read: Callable[[Reading], str | None]) -> str | None:
    """The text of a value, or None if anything that it needs is missing."""
    if isinstance(value, Text):
        return value.text
    if isinstance(value, Derived):
        source = evaluate(value.source, read)
        return None if source is None else value.function.apply(source)
    if isinstance(value, Joined):
        parts = [text for part in value.parts if (text := evaluate(part, read)) is not None]
        return "".join(parts) if len(parts) == len(value.parts) else None
    return read(value)
