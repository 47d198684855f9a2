"""Cutting treebanks into batches of whole sentences."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from sgp_asp.treebank.files import read_source
from sgp_asp.treebank.sentence import Batch, sentences

BATCH_CHARACTERS = 1_500_000
_GAP = re.compile(r"\n(?:[ \t\r]*\n)+")


def batches(inputs: Iterable[str | os.PathLike[str]]) -> Iterator[Batch]:
    """The batches of all inputs, in order. `-` is stdin; sentence numbers run on from file to file."""
    number = 1
    for name in map(os.fspath, inputs):
        text = sys.stdin.buffer.read().decode() if name == "-" else read_source(Path(name)).text
        for batch in text_batches(text, "<stdin>" if name == "-" else name, number):
            yield batch
            number += sum(1 for _ in sentences(batch))


def text_batches(text: str, name: str = "<text>", number: int = 1) -> Iterator[Batch]:
    """The batches of a treebank that is already in memory."""
    start, line = 0, 1
    while start < len(text):
        gap = _GAP.search(text, start + BATCH_CHARACTERS)
        piece = text[start : gap.end() if gap else None]
        batch = Batch(name, line, number, piece, len(piece.encode()))
        yield batch
        start, line = start + len(piece), line + piece.count("\n")
        number += sum(1 for _ in sentences(batch))


def total_size(inputs: Iterable[str | os.PathLike[str]]) -> int | None:
    """What the sizes of the batches will add up to, if that can be known."""
    paths = [Path(name) for name in inputs]
    return sum(path.stat().st_size for path in paths) if all(path.is_file() for path in paths) else None
