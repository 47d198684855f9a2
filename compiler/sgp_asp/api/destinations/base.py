"""What every destination offers, and the two that join their inputs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from sgp_asp.api.listener import Listener
from sgp_asp.engine.batch import FilePart, Observer
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import Name
from sgp_asp.treebank.sentence import Batch

Take = Callable[[Batch, FilePart, Any], None]
"""Takes a part of the input, what became of it, and what the destination's `observer` saw in its batch."""


class Destination(ABC):
    files: Sequence[str] | None = None
    """The inputs, if they stay separate."""
    changed: Sequence[str] = ()
    """Those of them that the rules changed."""
    observer: Observer | None = None

    @abstractmethod
    def opened(self, listener: Listener) -> AbstractContextManager[Take]:
        """Files take their places only if the `with` block ends well."""


class OneTreebank(Destination):
    """One treebank, in a file or (None) on stdout."""

    def __init__(self, path: Name | None) -> None:
        self._path = path

    @contextmanager
    def opened(self, listener: Listener) -> Iterator[Take]:
        with output(self._path) as file:
            yield lambda part, piece, seen: file.write(piece.text)


class InMemory(Destination):
    def __init__(self) -> None:
        self.pieces: list[tuple[Batch, FilePart]] = []

    @contextmanager
    def opened(self, listener: Listener) -> Iterator[Take]:
        yield lambda part, piece, seen: self.pieces.append((part, piece))
