"""Messages and progress, all on stderr."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from sgp_asp.diagnostics import Diagnostic

if TYPE_CHECKING:
    from rich.progress import Progress

_bars: list["Progress"] = []


def say(text: str) -> None:
    """A message that nobody can receive is not worth losing the results for."""
    if _bars:
        _bars[-1].console.out(text, highlight=False)
    elif sys.stderr is not None:
        with suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def warn(diagnostic: Diagnostic) -> None:
    say(str(diagnostic))


def on_screen() -> bool:
    """Whether standard output is a terminal."""
    return sys.stdout is not None and sys.stdout.isatty()


def has_colours() -> bool:
    """Whether a terminal is to get colours. An older Windows console would show their codes as text."""
    if sys.platform == "win32":
        from rich.console import detect_legacy_windows

        if detect_legacy_windows():
            return False
    return not os.environ.get("NO_COLOR")


def _bar(of_steps: bool = False) -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    details = (TextColumn("{task.description}"),) if of_steps else (DownloadColumn(), TimeRemainingColumn())
    columns = BarColumn(), TaskProgressColumn(), *details
    # Refreshing by itself would take a thread, and a process with threads cannot safely fork its workers.
    return Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False)


@contextmanager
def progress(total: int | None) -> Iterator[Callable[[int], None]]:
    """Gives `advance(size)`, which moves a bar if stderr is a terminal. `total` is None if it is not known.

    The bar appears with the first step that leaves work to do, so a small input has none.
    """
    shown = sys.stderr is not None and sys.stderr.isatty()
    bar: Progress | None = None
    done = 0

    def advance(size: int) -> None:
        nonlocal bar, done
        done += size
        if shown and bar is None and done != total:
            bar = _bar()
            bar.add_task("", total=total, completed=done)
            _bars.append(bar)
            bar.start()
        elif bar is not None:
            bar.update(bar.task_ids[0], completed=done, refresh=True)

    try:
        yield advance
    finally:
        if bar is not None:
            _bars.remove(bar)
            bar.stop()


@contextmanager
def steps(shown: bool) -> Iterator[Callable[[str, int, int], None]]:
    """Gives `tell(what, done, total)`, which moves a bar if stderr is a terminal."""
    if not (shown and sys.stderr is not None and sys.stderr.isatty()):
        yield lambda *_: None
        return
    with _bar(of_steps=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda what, done, total: bar.update(task, description=what, completed=done, total=total, refresh=True)
