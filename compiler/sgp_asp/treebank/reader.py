"""Cutting treebanks into batches of whole sentences."""

import os
import re
import stat
from collections.abc import Generator, Iterable, Iterator

from sgp_asp.diagnostics import InputError
from sgp_asp.treebank import files
from sgp_asp.treebank.decoding import BOM
from sgp_asp.treebank.files import Chunk
from sgp_asp.treebank.layout import Columns, declared_columns
from sgp_asp.treebank.sentence import GAP, Batch, Bundle, lead_length, sentences

BATCH_LINES = 24_000
BATCH_CHARACTERS = 4_000_000

Inputs = Iterable[str | os.PathLike[str]]


def _sentence_ends(text: str) -> list[int]:
    return list(map(re.Match.end, GAP.finditer(text, lead_length(text))))


def _closed(text: str) -> str:
    """With the blank line at its end that keeps the next file's first sentence apart."""
    tail = text[len(text.rstrip(" \t\r\n")) :]
    newline = "\r\n" if "\r\n" in text else "\n"
    return text + newline * max(2 - tail.count("\n"), not text.endswith("\n")) if text else text


def _cut(
    chunks: Iterable[Chunk], name: str, number: int, more: bool = False, even_empty: bool = False
) -> Generator[Batch, None, int]:
    """The batches of one file, and then the number of the next sentence. `more` says that another file follows."""
    pieces: list[str] = []
    columns: Columns = None
    line, lines, characters, reported, taken, patience = 1, 0, 0, 0, 0, 1
    for chunk, its_lines, taken in chunks:
        pieces.append(chunk)
        lines, characters = lines + its_lines, characters + len(chunk)
        if lines < BATCH_LINES * patience and characters < BATCH_CHARACTERS * patience:
            continue
        text = "".join(pieces)
        # The last gap may go on in the next chunk, so the cut is at the one before it.
        ends = _sentence_ends(text)[:-1]
        if not ends:
            _refuse_endless(Batch(name, line, number, text, 0, columns))
            patience *= 2
            continue
        batch = Batch(name, line, number, text[: ends[-1]], taken - reported, columns)
        rest = text[ends[-1] :]
        del text
        line += lines - rest.count("\n")
        pieces, lines, characters, reported, patience = [rest], rest.count("\n"), len(rest), taken, 1
        number, columns = number + len(ends), declared_columns(batch.text, columns)
        yield batch
    if (text := "".join(pieces)) or even_empty:
        yield Batch(name, line, number, _closed(text) if more else text, taken - reported, columns)
    return number + len(_sentence_ends(text + "\n\n"))


def _refuse_endless(batch: Batch) -> None:
    """A sentence far beyond the limits is not read to its end, even if invalid ones are to be passed through."""
    if len(batch.text) >= 4 * BATCH_CHARACTERS:
        for sentence in sentences(batch):
            sentence.check_size()


def _without_bom(chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    for first in chunks:
        yield first._replace(text=first.text.removeprefix(BOM))
        yield from chunks


def batches(inputs: Inputs) -> Iterator[Batch]:
    """The batches of all inputs, in order. `-` is stdin; sentence numbers run on from file to file.

    Their texts end to end are one valid treebank: each file but the last ends with a blank line, and only the first
    keeps its byte order mark.
    """
    names = files.treebank_files(inputs)
    number = 1
    for index, name in enumerate(names):
        chunks = files.read_chunks(None if name == "-" else name)
        shown = files.STDIN if name == "-" else name
        number = yield from _cut(_without_bom(chunks) if index else chunks, shown, number, index + 1 < len(names))


def separate_batches(names: Iterable[str]) -> Iterator[Batch]:
    """The batches of files that are not to be joined. Each has at least one, and they add up to its exact text."""
    number = 1
    for name in names:
        chunks = files.read_chunks(None if name == "-" else name)
        number = yield from _cut(chunks, files.STDIN if name == "-" else name, number, even_empty=True)


def bundled(batches: Iterable[Batch]) -> Iterator[Batch]:
    """Small batches put together, since a trip to a worker and a call of the solver cost as much as many sentences."""
    waiting: list[Batch] = []
    lines = characters = 0
    try:
        for batch in batches:
            own_lines = batch.text.count("\n") if len(batch.text) < BATCH_CHARACTERS // 4 else BATCH_LINES
            if waiting and own_lines > BATCH_LINES // 2:
                yield _bundle(waiting)
                waiting, lines, characters = [], 0, 0
            waiting.append(batch)
            lines, characters = lines + own_lines, characters + len(batch.text)
            # A batch that was cut from a long file is a little short of the full size, and must not wait for the next.
            if lines >= BATCH_LINES * (0.5 if len(waiting) == 1 else 1) or characters >= BATCH_CHARACTERS // 2:
                yield _bundle(waiting)
                waiting, lines, characters = [], 0, 0
    except InputError:
        # A fault in an earlier file is the one to report.
        if waiting:
            yield _bundle(waiting)
        raise
    if waiting:
        yield _bundle(waiting)


def _bundle(parts: list[Batch]) -> Batch:
    first = parts[0]
    if len(parts) == 1:
        return first
    size = sum(part.size for part in parts)
    return Bundle(first.file, first.first_line, first.first_sentence, "", size, members=tuple(parts))


def text_batches(text: str, name: str = "<text>") -> Iterator[Batch]:
    """The batches of a treebank that is already in memory. Their sizes are in characters."""
    step = files.CHUNK_BYTES
    pieces = ((start, text[start : start + step]) for start in range(0, len(text), step))
    return _cut((Chunk(piece, piece.count("\n"), start + len(piece)) for start, piece in pieces), name, 1)


def total_size(inputs: Inputs) -> int | None:
    """What the sizes of the batches will add up to, if that can be known."""
    names = files.treebank_files(inputs)
    if "-" in names:
        return None
    found = list(map(os.stat, names))
    return sum(each.st_size for each in found) if all(stat.S_ISREG(each.st_mode) for each in found) else None
