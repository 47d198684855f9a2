"""Tests and functions that look inside a structured edge label, and others that graph rules apply to texts."""

from sgp_asp.graphs.multigraph.features import as_number
from sgp_asp.graphs.multigraph.labels import Scheme, canonical, parts_of, short_spelling
from sgp_asp.ir.descriptions import Anything, Except, ValueTest
from sgp_asp.ir.values import TextFunction
from sgp_asp.records import dataclass


@dataclass(frozen=True, slots=True)
class HasParts(ValueTest):
    """Each named part of the label passes its test, or is absent where the test is None."""

    scheme: Scheme
    tests: tuple[tuple[str, ValueTest | None], ...]

    def accepts(self, value: str) -> bool:
        parts = parts_of(self.scheme, value)
        return all(
            key not in parts if test is None else key in parts and test.accepts(parts[key]) for key, test in self.tests
        )

    def __str__(self) -> str:
        return ", ".join(_spell(key, test) for key, test in self.tests)


def _spell(key: str, test: ValueTest | None) -> str:
    if test is None:
        return f"!{key}"
    if isinstance(test, Except):
        return f"{key}<>{test.test}"
    return f"{key}=*" if isinstance(test, Anything) else f"{key}={test}"


@dataclass(frozen=True, slots=True)
class Spelled(ValueTest):
    """The label has a short spelling, and that passes the test."""

    scheme: Scheme
    test: ValueTest

    def accepts(self, value: str) -> bool:
        spelling = short_spelling(self.scheme, value)
        return spelling is not None and self.test.accepts(spelling)

    def __str__(self) -> str:
        return str(self.test)


@dataclass(frozen=True, slots=True)
class LabelPart(TextFunction):
    scheme: Scheme
    key: str

    def apply(self, text: str) -> str | None:
        return parts_of(self.scheme, text).get(self.key)

    def __str__(self) -> str:
        return f"part {self.key}"


@dataclass(frozen=True, slots=True)
class AsLabel(TextFunction):
    """The canonical text of the label that a text spells."""

    scheme: Scheme

    def apply(self, text: str) -> str | None:
        return canonical(self.scheme, text)

    def __str__(self) -> str:
        return "the label spelled"


@dataclass(frozen=True, slots=True)
class AsNumber(TextFunction):
    """The one spelling of the number that a text holds."""

    def apply(self, text: str) -> str | None:
        return as_number(text)

    def __str__(self) -> str:
        return "the number"


@dataclass(frozen=True, slots=True)
class Slice(TextFunction):
    """Characters from `start` up to `stop`, counted as in Python."""

    start: int | None
    stop: int | None

    def apply(self, text: str) -> str | None:
        return text[self.start : self.stop]

    def __str__(self) -> str:
        return f"characters [{'' if self.start is None else self.start}:{'' if self.stop is None else self.stop}]"


@dataclass(frozen=True, slots=True)
class GapSize(TextFunction):
    """The number in the label of a gap between two words, with its sign or without."""

    signed: bool

    def apply(self, text: str) -> str | None:
        return text if self.signed else text.removeprefix("-")

    def __str__(self) -> str:
        return "the delta" if self.signed else "the length"
