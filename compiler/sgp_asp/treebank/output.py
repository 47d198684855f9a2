"""Writing results so that a file is either complete or as it was."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


class Writer:
    """Takes text and writes it as UTF-8, with its line ends as they are."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def write(self, text: str) -> None:
        self._stream.write(text.encode())


@contextmanager
def output(path: str | os.PathLike[str] | None) -> Iterator[Writer]:
    """A file that takes its name only when the `with` block ends well. None and `-` are stdout."""
    if path is None or os.fspath(path) == "-":
        yield Writer(sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return
    partial = Path(f"{os.fspath(path)}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            yield Writer(stream)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
