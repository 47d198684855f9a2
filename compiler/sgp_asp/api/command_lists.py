"""Writing the command list of `convert --ops`."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from sgp_asp.treebank.output import output, reporting_faults


@contextmanager
def _spool() -> Iterator[IO[str]]:
    spool = tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n")  # noqa: SIM115
    try:
        yield spool
    finally:
        # Closing tries a failed write again, and must not hide the first failure.
        with suppress(OSError):
            spool.close()


@contextmanager
def command_list(path: Path | None) -> Iterator[Callable[[list[str]], None]]:
    """Gives a function that takes command lines. They are written sorted by sentence number."""
    if path is None:
        yield lambda lines: None
        return

    def number(line: str) -> int:
        return int(line.partition("\t")[0])

    # Only `# N` lines out of order need sorting, so the lines wait on disk and not in memory.
    with output(path) as target, _spool() as spool:
        last, in_order = 0, True

        def take(lines: list[str]) -> None:
            nonlocal last, in_order
            numbers = [last, *map(number, lines)]
            last, in_order = numbers[-1], in_order and numbers == sorted(numbers)
            with reporting_faults(os.path.join(tempfile.gettempdir(), "<temporary file>")):
                spool.writelines(lines)
                spool.flush()

        yield take
        spool.seek(0)
        if not in_order:
            target.write("".join(sorted(spool, key=number)))
        while chunk := spool.read(1 << 20):
            target.write(chunk)
