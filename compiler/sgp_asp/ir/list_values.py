"""Attributes that hold several items: `Key=Value|Key=Value` columns, and the enhanced edges of a word."""

from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.values import TextFunction
from sgp_asp.records import dataclass


def listed(value: str) -> list[str]:
    """The items of a list attribute, in which a tab ends each item."""
    return value.split("\t")[:-1]


@dataclass(frozen=True, slots=True)
class AnyItem(ValueTest):
    """A list attribute with an item that passes `test`."""

    test: ValueTest

    def accepts(self, value: str) -> bool:
        return any(map(self.test.accepts, listed(value)))

    def __str__(self) -> str:
        return f"any item {self.test}"


@dataclass(frozen=True, slots=True)
class LongestItem(TextFunction):
    """The longest item of a list attribute that passes `test`; of several, the first."""

    test: ValueTest

    def apply(self, text: str) -> str | None:
        return max(filter(self.test.accepts, listed(text)), key=len, default=None)

    def __str__(self) -> str:
        return f"the longest item {self.test}"


@dataclass(frozen=True, slots=True)
class HasEntry(ValueTest):
    """Some entry of a FEATS or MISC text passes both tests. A key that is known is an attribute of its own."""

    key: ValueTest
    value: ValueTest

    def accepts(self, value: str) -> bool:
        entries = (entry.partition("=") for entry in value.split("|"))
        return any(self.key.accepts(key) and self.value.accepts(text) for key, _, text in entries)

    def __str__(self) -> str:
        return f"with an entry {self.key}={self.value}"
