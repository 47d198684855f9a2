"""Remembering what a test says of a value. A treebank has few distinct values, so most questions are repeats."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from sgp_asp.ir.descriptions import Equals, OneOf, ValueTest

Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")


class Memo(dict[Key, Result], Generic[Key, Result]):
    """A cache whose hits cost no Python call. It starts afresh at `limit` entries, so new words do not pile up."""

    def __init__(self, compute: Callable[[Key], Result], limit: int = 200_000) -> None:
        self._compute = compute
        self._limit = limit

    def __missing__(self, key: Key) -> Result:
        if len(self) >= self._limit:
            self.clear()
        result = self[key] = self._compute(key)
        return result


def literals(test: ValueTest) -> frozenset[str] | None:
    """The texts that a test lists; None for any other test, such as a regex."""
    if isinstance(test, Equals):
        return frozenset({test.text})
    return test.texts if isinstance(test, OneOf) else None


def acceptor(test: ValueTest, limit: int = 16_384) -> Callable[[str], bool]:
    """`test.accepts`, made quick: literals are looked up, and the answers of any other test are remembered."""
    texts = literals(test)
    return Memo(test.accepts, limit).__getitem__ if texts is None else texts.__contains__
