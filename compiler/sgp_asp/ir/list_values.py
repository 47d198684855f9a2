"""Attributes that hold several items: `Key=Value|Key=Value` columns, and the enhanced edges of a word."""

from dataclasses import dataclass
from typing import Literal

from sgp_asp.ir.actions import Action
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.values import TextFunction, Value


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
class EditPairs(Action):
    """Change some keys of a `Key=Value|...` attribute as it is when the action runs, and sort it.

    `put` replaces or adds the pairs of `value`, `remove` drops their keys, and `merge` adds their values to
    the comma lists of their keys.
    """

    node: str
    attribute: str
    operation: Literal["put", "remove", "merge"]
    value: Value

    def result(self, old: str, value: str) -> str:
        """What the attribute becomes."""
        new = sorted(value.split("|"))
        if old == "_":
            return "_" if self.operation == "remove" else "|".join(new)
        keys = {key_of(pair) for pair in new}
        present = sorted(old.split("|"))
        pairs = [pair for pair in present if key_of(pair) not in keys]
        if self.operation == "put":
            pairs += new
        elif self.operation == "merge":
            pairs += [_merged(key, present + new) for key in sorted(keys)]
        text = "|".join(sorted(pairs, key=str.lower))
        return text or ("_" if self.operation == "remove" else "")


def key_of(pair: str) -> str:
    return pair.partition("=")[0]


def _merged(key: str, pairs: list[str]) -> str:
    values = {value for pair in pairs if pair.startswith(f"{key}=") for value in pair[len(key) + 1 :].split(",")}
    return f"{key}={','.join(sorted(values))}" if values else key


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
