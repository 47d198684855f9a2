"""The files that `convert` and `apply` write."""

import os
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Annotated

import typer

from sgp_asp.diagnostics import Place, error
from sgp_asp.treebank.files import treebank_files
from sgp_asp.treebank.output import output, reporting_faults

OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write the treebank here, all or nothing. It may be the input.")
]
FollowDepsOption = Annotated[
    bool, typer.Option(help="Where DEPS repeats a basic edge that is changed, change it there too.")
]


def refuse_overwriting(outputs: Mapping[str, Path | None], sources: Iterable[str], inputs: Sequence[str]) -> None:
    """Only the treebank may replace its input; any other file named twice would be lost."""
    taken = dict.fromkeys(map(os.path.realpath, sources), "a file that the rules or commands are read from")
    files = [name for name in treebank_files(inputs) if name != "-"]
    treebanks = {os.path.realpath(name): "an input" for name in files}
    _refuse_reading_stdout(files)
    for flag, path in outputs.items():
        if path is None or (path.exists() and not path.is_file()):
            continue
        real = os.path.realpath(path)
        if clash := taken.get(real) or (flag != "-o" and str(path) != "-" and treebanks.get(real)):
            raise error("U003", f"{flag} would overwrite {clash}", Place(str(path)), "choose another name")
        if real in treebanks and len(files) > 1 and real not in map(os.path.realpath, inputs):
            message = f"{flag} names a file in an input folder, so it would be read as an input too"
            raise error("U003", message, Place(str(path)), "write outside the folder, or name the inputs one by one")
        taken[real] = f"the file of {flag}"


def _refuse_reading_stdout(files: Sequence[str]) -> None:
    """A run that reads what it writes may never end."""
    with suppress(OSError, ValueError, AttributeError):
        stdout = os.fstat(sys.stdout.fileno())
        for name in files if stat.S_ISREG(stdout.st_mode) else ():
            if os.path.samestat(stdout, os.stat(name)):
                hint = "send the output to a file outside the inputs; to convert a file in place, use -o"
                raise error("U003", "this input is also where standard output goes", Place(name), hint)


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
