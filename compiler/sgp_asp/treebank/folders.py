"""Converting files one by one: where each result goes, and writing it as its input was stored."""

import errno
import filecmp
import os
import shutil
import stat
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import PurePath
from typing import BinaryIO, NamedTuple

from sgp_asp.diagnostics import Place, error
from sgp_asp.treebank import files
from sgp_asp.treebank.output import Writer, inherit, reporting_faults
from sgp_asp.treebank.overwriting import identity
from sgp_asp.treebank.staging import Staging


class Replacement(NamedTuple):
    """An input and its result. `name` is the result as the user would call it, and `target` is its real path."""

    source: str
    name: str
    target: str
    source_status: os.stat_result
    target_status: os.stat_result | None

    @property
    def in_place(self) -> bool:
        return self.target_status is self.source_status


def plan(inputs: Sequence[str], folder: str | None, protected: Iterable[str] = ()) -> list[Replacement]:
    """A move for each input: to its name below the `folder`, or onto itself. No result may be a `protected` file."""
    real_folder = cache(os.path.realpath)

    def real(name: str) -> str:
        parent, base = os.path.split(name)
        return os.path.realpath(name) if os.path.islink(name) else os.path.join(real_folder(parent), base)

    moves: dict[str, Replacement] = {}
    for top, sources in files.treebank_groups(inputs):
        if top is not None and folder is not None:
            _refuse_nesting(top, folder)
        depth = 0 if top is None else len(PurePath(top).parts)
        below = cache(lambda parent: os.path.join(folder or "", *PurePath(parent).parts[depth:]))  # noqa: B023
        for source in sources:
            status, (parent, base) = _regular(source), os.path.split(source)
            name = source if folder is None else os.path.join(folder if top is None else below(parent), base)
            target = real(name)
            found = status if folder is None else _existing(name)
            move = Replacement(source, name, target, status, status if found and target == real(source) else found)
            if (first := moves.setdefault(target, move)) is not move and real(first.source) != real(source):
                message = f"its result and that of {first.source} would both be written to {name}"
                raise error("U003", message, Place(source), "name the folder that holds them both, or run them apart")
    _refuse_clashes(list(moves.values()), protected)
    return list(moves.values())


def _regular(source: str) -> os.stat_result:
    if source == "-" or not stat.S_ISREG((status := os.stat(source)).st_mode):
        message = "--in-place, --diff and -o DIR/ need files with names, and this is a stream"
        raise error("U020", message, Place(files.STDIN if source == "-" else source), "save it as a file first")
    return status


def _existing(name: str) -> os.stat_result | None:
    try:
        status = os.stat(name)
    except FileNotFoundError:
        return None
    except NotADirectoryError:
        raise error(
            "F004",
            f"cannot write {name}: a file stands where its folder should",
            Place(name),
            "remove that file, or choose another folder",
        ) from None
    if not stat.S_ISREG(status.st_mode):
        raise error("F004", f"cannot write {name}: it is there, and is no file", Place(name), "choose another folder")
    return status


def _refuse_nesting(top: str, folder: str) -> None:
    inner, outer = (PurePath(os.path.realpath(path)) for path in (folder, top))
    if outer in inner.parents and not any(step.startswith(".") for step in inner.relative_to(outer).parts):
        message = f"-o names a folder inside the input {top}, so a second run would take the results for inputs"
        raise error("U003", message, Place(folder), "write outside that folder, or name the inputs one by one")


def _refuse_clashes(moves: list[Replacement], protected: Iterable[str]) -> None:
    reserved = {os.path.realpath(name) for name in protected}
    taken = set(map(identity, reserved))
    inputs = {(move.source_status.st_dev, move.source_status.st_ino) for move in moves}
    for move in moves:
        status = move.target_status
        number = (status.st_dev, status.st_ino) if status and status.st_ino else None
        if move.target in reserved or number in taken:
            message = "a result would overwrite the rules, or another file that the run reads or writes"
            raise error("U003", message, Place(move.name), "choose another name")
        if status and number in inputs and not os.path.samestat(status, move.source_status):
            message = f"the result of {move.source} would overwrite another input"
            raise error("U003", message, Place(move.name), "choose another folder")


def start_of(source: str, length: int) -> Iterator[str]:
    """The first `length` characters of a file, read again."""
    for text, _, _ in files.read_chunks(source) if length else ():
        yield text[:length]
        if (length := length - len(text)) <= 0:
            return


class FileResult:
    """Takes the result of one file piece by piece. Nothing is written until a piece differs from the input."""

    def __init__(self, move: Replacement, staging: Staging) -> None:
        self.move = move
        self.changed = False
        self.recoded = False
        """Whether it was written, and the input was not UTF-8 with ordinary line ends."""
        self._staging = staging
        self._same = 0
        self._stream: BinaryIO | None = None
        self._writer: Writer | None = None

    def add(self, before: str, after: str) -> None:
        self.changed |= before != after
        if self.changed:
            (self._writer or self._begin(files.storage(self.move.source))).write(after)
        else:
            self._same += len(before)

    def _create(self) -> BinaryIO:
        move, mode = self.move, stat.S_IMODE(self.move.source_status.st_mode)
        with reporting_faults(move.name):
            # The copy of a read-only input is read-only too, and a second run may replace it.
            guarded = move.target_status and (move.in_place or stat.S_IMODE(move.target_status.st_mode) != mode)
            if guarded and not os.access(move.target, os.W_OK):
                raise OSError(errno.EACCES, "the file is read-only")
            self._stream = self._staging.create(move.name, move.target, move.target_status, mode)
        return self._stream

    def _begin(self, storage: files.Storage) -> Writer:
        self.recoded = not storage.verbatim
        self._writer = Writer(self._create(), self.move.name, storage.compression)
        for text in start_of(self.move.source, self._same):
            self._writer.write(text)
        return self._writer

    def finish(self) -> None:
        move = self.move
        if not self.changed and move.in_place:
            return
        if not self.changed and not (storage := files.storage(move.source)).verbatim:
            self._begin(storage)
        with reporting_faults(move.name):
            stream = self._stream or self._create()
            if self._writer:
                self._writer.finish()
            else:
                with open(move.source, "rb") as original:
                    shutil.copyfileobj(original, stream)
            stream.close()
            if move.in_place:
                inherit(stream.name, move.source_status)
                return
            with suppress(OSError):
                os.chmod(stream.name, stat.S_IMODE(move.source_status.st_mode))
            same_mode = move.target_status and move.target_status.st_mode == move.source_status.st_mode
            if same_mode and filecmp.cmp(stream.name, move.target, shallow=False):
                self._staging.withdraw()

    def abandon(self) -> None:
        """Closing tries a failed write again, and must not hide the first failure."""
        with suppress(OSError):
            if self._stream:
                self._stream.close()
