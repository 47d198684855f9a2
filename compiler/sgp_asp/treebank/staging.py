"""Replacing many files, so that either all are replaced or none is.

The new files wait in a hidden folder beside their places, such as `.sgp-asp.1a2b3c4d.partial/new/`. When all are
complete they are renamed one by one, while `old/` keeps what they replace, so that a failure can still be undone.
"""

import io
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, NamedTuple

from sgp_asp.diagnostics import Place, error
from sgp_asp.treebank.output import reporting_faults, sync

_SYNCING_THREADS = 16


class _Staged(NamedTuple):
    """`name` is what the user calls the `target`, and `status` what it was before the run, if it existed."""

    name: str
    target: str
    new: str
    old: str
    status: os.stat_result | None


class Staging:
    def __init__(self) -> None:
        self._files: list[_Staged] = []
        self._hidden: dict[str, str] = {}
        self._made: list[str] = []
        self._keep = False

    def create(self, name: str, target: str, status: os.stat_result | None, mode: int) -> BinaryIO:
        """Opens the file that is to become `target`, which is a real path. The caller closes it."""
        folder, base = os.path.split(target)
        if folder not in self._hidden:
            self._make(folder)
            hidden = self._hidden[folder] = os.path.join(folder, f".sgp-asp.{os.urandom(4).hex()}.partial")
            for path in (hidden, os.path.join(hidden, "new"), os.path.join(hidden, "old")):
                os.mkdir(path)
        new, old = (f"{self._hidden[folder]}{os.sep}{side}{os.sep}{base}" for side in ("new", "old"))
        self._files.append(_Staged(name, target, new, old, status))
        return open(new, "xb", io.DEFAULT_BUFFER_SIZE, opener=lambda path, flags: os.open(path, flags, mode))

    def withdraw(self) -> None:
        """The file that was created last is not needed after all."""
        os.unlink(self._files.pop().new)

    def _make(self, folder: str) -> None:
        if not os.path.isdir(folder) and os.path.dirname(folder) != folder:
            self._make(os.path.dirname(folder))
            os.mkdir(folder)
            self._made.append(folder)

    def commit(self) -> None:
        replacing = [file for file in self._files if file.status]
        _sync_all(replacing)
        for file in replacing:
            _refuse_if_edited(file)
        begun = []
        try:
            for file in self._files:
                with reporting_faults(file.name):
                    if file.status:
                        _back_up(file)
                    begun.append(file)
                    os.replace(file.new, file.target)
        except BaseException:
            self._undo(begun)
            raise
        self._made.clear()

    def _undo(self, files: list[_Staged]) -> None:
        stuck = []
        for file in files:
            try:
                if os.path.exists(file.new):
                    continue
                if file.status:
                    os.replace(file.old, file.target)
                else:
                    os.unlink(file.target)
            except OSError:
                stuck.append(file)
        if stuck:
            self._keep = True
            message = f"the run failed, and {len(stuck):,} of the files that it had replaced could not be put back"
            raise error("F004", message, Place(stuck[0].name), f"the old ones are in {os.path.dirname(stuck[0].old)}")

    def clean_up(self) -> None:
        for hidden in () if self._keep else self._hidden.values():
            shutil.rmtree(hidden, ignore_errors=True)
        for folder in reversed(self._made):
            with suppress(OSError):
                os.rmdir(folder)


@contextmanager
def staging() -> Iterator[Staging]:
    """The files that are created in the `with` block take their places if it ends well."""
    staged = Staging()
    try:
        yield staged
        staged.commit()
    finally:
        staged.clean_up()


def _sync_all(files: list[_Staged]) -> None:
    """A file must be on the disk before it replaces another. A disk serves many such waits at one go."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(_SYNCING_THREADS) as pool:
        list(pool.map(_sync_each, filter(None, (files[start::_SYNCING_THREADS] for start in range(_SYNCING_THREADS)))))


def _sync_each(files: list[_Staged]) -> None:
    for file in files:
        # Windows syncs only a file that is open for writing.
        with reporting_faults(file.name), suppress(PermissionError):
            descriptor = os.open(file.new, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
            try:
                sync(descriptor)
            finally:
                os.close(descriptor)


def _refuse_if_edited(file: _Staged) -> None:
    with reporting_faults(file.name):
        now, then = os.stat(file.target), file.status
    if then and (now.st_mtime_ns, now.st_size) != (then.st_mtime_ns, then.st_size):
        message = "another program changed this file during the run, so no file was replaced"
        raise error("F004", message, Place(file.name), "run the command again")


def _back_up(file: _Staged) -> None:
    try:
        os.link(file.target, file.old)
    except OSError:  # Some disks have no hard links.
        shutil.copy2(file.target, file.old)
