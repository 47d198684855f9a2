"""Refusing an output that would destroy a file which the run reads or writes."""

import os
import stat
import sys
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import TextIO

from sgp_asp.diagnostics import Place, error
from sgp_asp.treebank.files import has_treebank_name, treebank_files

Name = str | os.PathLike[str]


def identity(name: Name) -> Hashable:
    """Equal for all names of one file, whether they differ by a link, by case or by how an accent is spelled.

    A file that does not exist yet is known by its folder and its name there.
    """
    with suppress(OSError, ValueError):
        if number := _number(os.stat(name)):
            return number
    path = os.path.realpath(name)
    folder, base = os.path.split(path)
    if not base:
        return os.path.normcase(path)
    return identity(folder), unicodedata.normalize("NFC", base).casefold() if _ignores_case(folder) else base


def _number(status: os.stat_result) -> tuple[int, int] | None:
    """Some network drives give every file the number 0."""
    return (status.st_dev, status.st_ino) if status.st_ino else None


def _ignores_case(folder: str) -> bool:
    """Tried on a name in the folder, since any system can have disks of both kinds."""
    with suppress(OSError, ValueError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.isascii() and (other := entry.name.swapcase()) != entry.name:
                return os.path.lexists(os.path.join(folder, other)) and other not in os.listdir(folder)
    return sys.platform in ("darwin", "win32")


def _redirected(stream: TextIO | None) -> Hashable | None:
    """The identity of the file that the shell has put behind a standard stream."""
    with suppress(OSError, ValueError, AttributeError):
        if stream is not None and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            return _number(status)
    return None


def refuse_overwriting(
    outputs: Mapping[str, Name | None], sources: Iterable[str], inputs: Iterable[Name], in_place: str = "-o"
) -> None:
    """`outputs` are the files to write, by their flags. Only that of the flag `in_place` may replace an input."""
    taken = dict.fromkeys(map(identity, sources), "the rules, or another file that the run reads")
    given = list(inputs)
    files = treebank_files(given)
    treebanks = {_redirected(sys.stdin) if name == "-" else identity(name): name for name in files}
    stdout = _redirected(sys.stdout)
    if stdout and stdout in treebanks:
        # A run that reads what it writes may never end.
        hint = "send the output to a file outside the inputs; to convert a file in place, use --in-place"
        raise error("U003", "this input is also where standard output goes", Place(treebanks[stdout]), hint)
    for flag, path in outputs.items():
        name = "-" if path is None else os.fspath(path)
        if path is None and flag not in ("-o", "--output"):
            continue
        if name != "-" and os.path.exists(name) and not os.path.isfile(name):
            continue
        file = (stdout or name) if name == "-" else identity(name)
        if clash := taken.get(file) or (flag != in_place and file in treebanks and "an input"):
            what = "standard output" if path is None else flag
            raise error("U003", f"{what} would overwrite {clash}", Place(name), "choose another name")
        if file in treebanks and len(files) > 1 and treebanks[file] != "-" and file not in map(identity, given):
            message = f"{flag} names a file that an input folder or pattern takes in, so it would be an input too"
            raise error("U003", message, Place(name), "write outside the folder, or name the inputs one by one")
        if path is not None or stdout:
            taken[file] = "the file that standard output goes to" if path is None else f"the file of {flag}"


def refuse_baseline_over_treebank(path: Name | None) -> None:
    """In `--write-baseline *.conllu`, with the file's name forgotten, the first treebank is not among the inputs."""
    if path is not None and has_treebank_name(name := os.fspath(path)) and os.path.exists(name):
        hint = "give the baseline a name of its own, as in `--write-baseline known.tsv`"
        raise error("U003", "the baseline would overwrite a treebank", Place(name), hint)
