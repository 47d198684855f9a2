"""What a run says while it is under way."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from sgp_asp.diagnostics import Diagnostic

if TYPE_CHECKING:
    from sgp_asp.engine.sentence_run import DroppedMatch


class Listener:
    """Keeps the warnings and conflicts, for the library's results. The command line's subclass prints them."""

    def __init__(self) -> None:
        self.warnings: list[Diagnostic] = []
        self.conflicts: list[DroppedMatch] = []

    def on_warnings(self, warnings: Iterable[Diagnostic]) -> None:
        self.warnings += warnings

    def on_conflicts(self, conflicts: Sequence["DroppedMatch"]) -> None:
        self.conflicts += conflicts

    def progress(self, total: int | None) -> AbstractContextManager[Callable[[int], None]]:
        """Gives `advance(size)`, to be called for each batch. `total` is the size of the input, if it is known."""
        return nullcontext(lambda size: None)
