"""Writing the command list of `convert --ops`."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import groupby, islice
from pathlib import Path
from typing import IO
from unicodedata import normalize

from sgp_asp.api.treebanks import Input
from sgp_asp.engine.batch import SentenceCommands
from sgp_asp.treebank.output import output, reporting_faults
from sgp_asp.treebank.sentence import Batch

_LINES_AT_ONCE = 10_000


@contextmanager
def _spool() -> Iterator[IO[str]]:
    spool = tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n")  # noqa: SIM115
    try:
        yield spool
    finally:
        # Closing tries a failed write again, and must not hide the first failure.
        with suppress(OSError):
            spool.close()


def _short_names(source: Input) -> dict[str, str]:
    """What a list calls each file: its path from the folder that holds them all. A single file needs no name."""
    files = [] if source.text is not None else source.files
    paths = [Path(os.path.abspath(file)) for file in files]
    if len(files) < 2 and not any(map(os.path.isdir, source.names)):
        return {}
    if "-" in files or len(set(paths)) < len(paths) or not all(str(path).isprintable() for path in paths):
        return {}
    try:
        top = os.path.commonpath([path.parent for path in paths])
    except ValueError:  # They are on several drives.
        return {}
    return {file: normalize("NFC", path.relative_to(top).as_posix()) for file, path in zip(files, paths, strict=True)}


@contextmanager
def command_list(
    path: str | Path | None, source: Input
) -> Iterator[Callable[[Sequence[Batch], Sequence[SentenceCommands]], None]]:
    """Gives a function that takes parts of the input, and their commands. Those of a file are sorted by sentence."""
    if path is None:
        yield lambda parts, listed: None
        return
    from sgp_asp.engine.together.commands import formats

    names, is_csv = _short_names(source), Path(path).suffix.lower() == ".csv"
    files = [formats.NO_FILE]
    indices: dict[str, int] = {}

    def key(line: str) -> tuple[int, int]:
        file, number, _ = line.split("\t", 2)
        return int(file), int(number)

    def written(lines: Iterable[str]) -> Iterator[str]:
        yield formats.CSV_HEADER * is_csv
        for index, run in groupby((line.split("\t", 2) for line in lines), lambda cells: cells[0]):
            file = files[int(index)]
            yield formats.file_line(file) if file.name and not is_csv else ""
            for _, number, command in run:
                yield formats.csv_row(file.name, int(number), command[:-1]) if is_csv else f"{number}\t{command}"

    # Only `# N` lines out of order need sorting, so the lines wait on disk and not in memory.
    with output(path) as target, _spool() as spool:
        last, in_order = (0, 0), True

        def take(parts: Sequence[Batch], listed: Sequence[SentenceCommands]) -> None:
            nonlocal last, in_order
            for part in parts:
                if part.file in names and part.file not in indices:
                    indices[part.file] = len(files)
                    files.append(formats.ListedFile(names[part.file], part.first_sentence))
            with reporting_faults(os.path.join(tempfile.gettempdir(), "<temporary file>")):
                for file, position, own_number, lines in listed:
                    index = indices.get(file, 0)
                    position -= files[index].first - 1 if is_csv else 0
                    now = index, position if own_number is None else own_number
                    last, in_order = now, in_order and last <= now
                    spool.writelines(f"{index}\t{now[1]}\t{line}\n" for line in lines)
                spool.flush()

        yield take
        spool.seek(0)
        texts = written(spool if in_order else sorted(spool, key=key))
        while some := list(islice(texts, _LINES_AT_ONCE)):
            target.write("".join(some))
