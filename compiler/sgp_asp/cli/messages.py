"""Printing what a run says while it is under way."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from sgp_asp.api.listener import Listener
from sgp_asp.cli.console import progress, say, warn
from sgp_asp.diagnostics import Diagnostic

if TYPE_CHECKING:
    from sgp_asp.engine.sentence_run import DroppedMatch
    from sgp_asp.report.digest import Digest


class Silence(Listener):
    """For `--quiet`."""

    def on_warnings(self, warnings: Iterable[Diagnostic]) -> None:
        pass

    def on_conflicts(self, conflicts: Sequence["DroppedMatch"]) -> None:
        pass

    def close(self) -> None:
        pass


class Messages(Listener):
    """Shows the first `most` warnings of each code (None is all), and at the end counts the rest."""

    def __init__(self, most: int | None = 20, bar: bool = True) -> None:
        super().__init__()
        self._most = most
        self._bar = bar
        self._seen: Counter[str] = Counter()

    def on_warnings(self, warnings: Iterable[Diagnostic]) -> None:
        for warning in warnings:
            self._seen[warning.code] += 1
            if self._most is None or self._seen[warning.code] <= self._most:
                warn(warning)

    def on_conflicts(self, conflicts: Sequence["DroppedMatch"]) -> None:
        if conflicts:
            say("\n".join(map(str, conflicts)))

    def progress(self, total: int | None) -> AbstractContextManager[Callable[[int], None]]:
        return progress(total) if self._bar else super().progress(total)

    def close(self) -> None:
        for code, count in self._seen.items():
            if self._most is not None and count > self._most:
                say(f"warning[{code}]: {count - self._most:,} more of this kind, {count:,} in all")


class Grouped(Messages):
    """Shows the conflicts and warnings of a conversion at its end, by rule."""

    def __init__(self, digest: "Digest", report: str | None, bar: bool) -> None:
        super().__init__(bar=bar)
        self._digest = digest
        self._report = report

    def on_warnings(self, warnings: Iterable[Diagnostic]) -> None:
        self._digest.add_warnings(warnings)

    def on_conflicts(self, conflicts: Sequence["DroppedMatch"]) -> None:
        self._digest.add_conflicts(conflicts)

    def close(self) -> None:
        for line in self._digest.lines(self._report):
            say(line)
