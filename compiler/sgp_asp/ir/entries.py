"""A test on columns that list `Key=Value` entries."""

from dataclasses import dataclass

from sgp_asp.ir.descriptions import ValueTest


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
