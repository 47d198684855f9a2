"""`convert --in-place` and `-o DIR/`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from sgp_asp.api.destinations.base import Destination, Take
from sgp_asp.api.listener import Listener
from sgp_asp.diagnostics import Diagnostic, Place
from sgp_asp.engine.batch import FilePart
from sgp_asp.treebank.folders import FileResult, plan
from sgp_asp.treebank.sentence import Batch
from sgp_asp.treebank.staging import staging


class SeparateFiles(Destination):
    """Each input goes to its name below the `folder`, or without one replaces itself."""

    def __init__(self, inputs: Sequence[str], folder: str | None, protected: Iterable[str]) -> None:
        self._moves = plan(inputs, folder, protected)
        self.files = [move.source for move in self._moves]
        self.changed: list[str] = []

    @contextmanager
    def opened(self, listener: Listener) -> Iterator[Take]:
        moves = iter(self._moves)
        current: FileResult | None = None

        def take(part: Batch, piece: FilePart, seen: object) -> None:
            nonlocal current
            if current is None or part.first_line == 1:
                self._finish(current, listener)
                current = FileResult(next(moves), staged)
            current.add(part.text, piece.text)

        with staging() as staged:
            try:
                yield take
                self._finish(current, listener)
            finally:
                if current:
                    current.abandon()

    def _finish(self, result: FileResult | None, listener: Listener) -> None:
        if result is None:
            return
        result.finish()
        if result.changed:
            self.changed.append(result.move.source)
        if result.recoded and result.move.in_place:
            message = "this file is written again as UTF-8 with ordinary line ends, which it was not"
            hint = "files that no rule changes stay as they are; -o DIR/ writes them all as UTF-8"
            listener.on_warnings([Diagnostic("F006", message, Place(result.move.source), hint, "warning")])
