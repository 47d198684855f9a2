"""Warnings that may come by the thousand."""

from collections import Counter
from collections.abc import Iterable

from sgp_asp.cli.console import say, warn
from sgp_asp.diagnostics import Diagnostic


class Warnings:
    """Shows the first few of each code, and at the end counts the rest."""

    def __init__(self, most: int = 20) -> None:
        self._most = most
        self._seen: Counter[str] = Counter()

    def show(self, warnings: Iterable[Diagnostic]) -> None:
        for warning in warnings:
            self._seen[warning.code] += 1
            if self._seen[warning.code] <= self._most:
                warn(warning)

    def close(self) -> None:
        for code, count in self._seen.items():
            if count > self._most:
                say(f"warning[{code}]: {count - self._most:,} more of this kind, {count:,} in all")
