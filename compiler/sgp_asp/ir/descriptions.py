"""Tests on one piece of text, and descriptions of one word built from them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Set
from typing import assert_never

from sgp_asp import regexes
from sgp_asp.ir.located import Located
from sgp_asp.records import dataclass


class ValueTest(Located, ABC):
    """A set of texts. It is asked once per distinct value, and `str` spells it for a reader."""

    __slots__ = ()

    @abstractmethod
    def accepts(self, value: str) -> bool: ...

    def accepted(self, values: Set[str]) -> Iterable[str]:
        """Those of many values that it accepts."""
        return filter(self.accepts, values)


@dataclass(frozen=True, slots=True)
class Equals(ValueTest):
    text: str

    def accepts(self, value: str) -> bool:
        return value == self.text

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class OneOf(ValueTest):
    texts: frozenset[str]

    def accepts(self, value: str) -> bool:
        return value in self.texts

    def __str__(self) -> str:
        return "|".join(sorted(self.texts))


@dataclass(frozen=True, slots=True)
class Matches(ValueTest):
    """A regex in Python's syntax that covers the whole value or, if not `whole`, occurs in it."""

    pattern: str
    whole: bool = True

    def accepts(self, value: str) -> bool:
        return regexes.find(self.pattern, value, self.whole, self.span) is not None

    def accepted(self, values: Set[str]) -> Iterable[str]:
        return regexes.matching(self.pattern, values, self.whole, self.span)

    def __str__(self) -> str:
        return f"/{self.pattern}/" if self.whole else f"containing /{self.pattern}/"


@dataclass(frozen=True, slots=True)
class Anything(ValueTest):
    def accepts(self, value: str) -> bool:
        return True

    def __str__(self) -> str:
        return "anything"


@dataclass(frozen=True, slots=True)
class Except(ValueTest):
    """Any value that `test` refuses. Unlike `Unlike`, it still asks that there be a value."""

    test: ValueTest

    def accepts(self, value: str) -> bool:
        return not self.test.accepts(value)

    def __str__(self) -> str:
        return f"not {self.test}"


@dataclass(frozen=True, slots=True)
class Has(Located):
    """The word has the attribute, with a value that passes the test. The graph model names the attributes."""

    attribute: str
    test: ValueTest


@dataclass(frozen=True, slots=True)
class AllOf(Located):
    parts: tuple["Description", ...]


@dataclass(frozen=True, slots=True)
class AnyOf(Located):
    parts: tuple["Description", ...]


@dataclass(frozen=True, slots=True)
class Unlike(Located):
    part: "Description"


Description = Has | AllOf | AnyOf | Unlike

ANYTHING = Anything()
ANY_WORD = AllOf(())


def attribute_tests(description: Description) -> Iterator[Has]:
    """Every `Has` in a description, negated or not."""
    if isinstance(description, Has):
        yield description
    elif isinstance(description, Unlike):
        yield from attribute_tests(description.part)
    else:
        for part in description.parts:
            yield from attribute_tests(part)


def holds(description: Description, passed: Callable[[Has], bool]) -> bool:
    """Whether a word fits, given which attribute tests it passes."""
    match description:
        case Has():
            return passed(description)
        case Unlike():
            return not holds(description.part, passed)
        case AllOf():
            return all(holds(part, passed) for part in description.parts)
        case AnyOf():
            return any(holds(part, passed) for part in description.parts)
        case _:
            assert_never(description)


def necessary_test(description: Description) -> Has | None:
    """A test that every word of the description passes."""
    if isinstance(description, AllOf):
        return next((test for part in description.parts if (test := necessary_test(part))), None)
    return description if isinstance(description, Has) else None
