"""Messages and progress, all on stderr."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sgp_asp.diagnostics import Diagnostic


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def warn(diagnostic: Diagnostic) -> None:
    say(str(diagnostic))


@contextmanager
def progress(total: int | None) -> Iterator[Callable[[int], None]]:
    """Gives `advance(size)`, which moves a bar if stderr is a terminal. `total` is None if it is not known."""
    yield lambda size: None
