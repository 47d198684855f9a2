"""Writing results so that a file is either complete or as it was."""

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import BinaryIO, Protocol, TextIO, cast

from sgp_asp.diagnostics import Place, error

_OPEN_FILE = r"/(?:dev|proc/self)/fd/([0-9]{1,9})"
_STANDARD_STREAMS = {"/dev/stdout": "/dev/fd/1", "/dev/stderr": "/dev/fd/2"}
_COMPRESSION_OF_SUFFIX = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_HINTS = {
    errno.ENOSPC: "the disk is full: make room, or write to another disk",
    errno.EDQUOT: "your disk quota is used up: make room, or write to another disk",
    errno.ENOENT: "make its folder first",
    errno.EISDIR: "name a file, not a folder",
    errno.EACCES: "you must be allowed to write both the file and its folder, and no other program may lock it",
}


class _Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


def _compressor(compression: str | None) -> _Compressor | None:
    """Unlike the modules' file classes, these do not finish a stream that was abandoned, nor stamp it with a time."""
    match compression:
        case "gzip":
            import zlib

            return zlib.compressobj(wbits=16 + zlib.MAX_WBITS)
        case "bz2":
            import bz2

            return bz2.BZ2Compressor()
        case "lzma":
            import lzma

            return lzma.LZMACompressor(preset=3)
    return None


@contextmanager
def reporting_faults(name: str) -> Iterator[None]:
    """A closed pipe is no error of the user's, and is left for the command line to end on quietly."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as problem:
        if sys.platform == "win32" and problem.errno == errno.EINVAL and name == "<stdout>":
            raise BrokenPipeError from None  # This is how Windows reports a closed pipe.
        cause = (problem.strerror or str(problem)).lower()
        raise error("F004", f"cannot write {name}: {cause}", Place(name), _HINTS.get(problem.errno or 0, "")) from None


class Writer:
    """Takes text and writes it as UTF-8, with its line ends as they are."""

    def __init__(self, stream: BinaryIO, name: str, compression: str | None = None) -> None:
        self._stream = stream
        self._name = name
        self._compressor = _compressor(compression)

    def write(self, text: str) -> None:
        data = text.encode("utf-8", "backslashreplace")
        self._put(self._compressor.compress(data) if self._compressor else data)

    def finish(self) -> None:
        if self._compressor:
            self._put(self._compressor.flush())
        with reporting_faults(self._name):
            self._stream.flush()

    def _put(self, data: bytes) -> None:
        try:
            # An unbuffered stdout may take only a part.
            while (written := self._stream.write(data)) < len(data):
                data = data[written:]
        except OSError:
            with reporting_faults(self._name):
                raise


@contextmanager
def _closing(stream: BinaryIO) -> Iterator[BinaryIO]:
    """Whatever could be written has been flushed by now, and a second failure must not hide the first."""
    try:
        yield stream
    finally:
        with suppress(OSError):
            stream.close()


class _TextOnly(io.RawIOBase):
    """The stdout of a notebook, which takes no bytes. A `Writer` never divides a character between two writes."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, data: bytes, /) -> int:  # type: ignore[override]
        self._stream.write(data.decode())
        self._stream.flush()
        return len(data)


@contextmanager
def _stdout() -> Iterator[BinaryIO]:
    with reporting_faults("<stdout>"):
        if sys.stdout is None:
            raise OSError(errno.EBADF, "it is closed")
        sys.stdout.flush()
    yield sys.stdout.buffer if hasattr(sys.stdout, "buffer") else cast(BinaryIO, _TextOnly(sys.stdout))


@contextmanager
def _replacing(name: str, old: os.stat_result | None) -> Iterator[BinaryIO]:
    """A hidden file beside the target, which is renamed to it at the end. A symbolic link is written through."""
    target = os.path.realpath(name)
    folder, base = os.path.split(target)
    partial = os.path.join(folder, f".{base[:40]}.{os.urandom(4).hex()}.partial")
    try:
        with reporting_faults(name):
            if old and not os.access(target, os.W_OK):
                raise OSError(errno.EACCES, "the file is read-only")
            mode = stat.S_IMODE(old.st_mode) if old else 0o666
            stream = open(partial, "xb", opener=lambda path, flags: os.open(path, flags, mode))  # noqa: SIM115
        with _closing(stream):
            yield stream
            with reporting_faults(name):
                sync(stream.fileno())
        if old:
            inherit(partial, old)
        with reporting_faults(name):
            os.replace(partial, target)
    finally:
        with suppress(OSError):
            os.unlink(partial)


def sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as problem:
        if problem.errno not in (errno.EINVAL, errno.ENOTSUP):  # Some network drives have no such call.
            raise


def inherit(path: str, old: os.stat_result) -> None:
    """The old file's group, owner and permissions, as far as we may give them."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with suppress(OSError):
        os.chmod(path, stat.S_IMODE(old.st_mode))


def _open(name: str) -> AbstractContextManager[BinaryIO]:
    if descriptor := re.fullmatch(_OPEN_FILE, _STANDARD_STREAMS.get(name, name)):
        # Opening it by name would empty a file that the shell is appending to.
        return _closing(open(os.dup(int(descriptor[1])), "wb"))
    try:
        old = os.stat(name)
    except FileNotFoundError:
        if not os.path.basename(name):
            raise OSError(errno.EISDIR, "this is the name of a folder") from None
        return _replacing(name, None)
    return _replacing(name, old) if stat.S_ISREG(old.st_mode) else _closing(open(name, "wb"))


@contextmanager
def output(path: str | os.PathLike[str] | None) -> Iterator[Writer]:
    """A file that takes its name only when the `with` block ends well. None and `-` are stdout.

    Pipes and devices are written as they are. A name that ends in .gz, .xz or .bz2 is compressed.
    """
    name = "-" if path is None else os.fspath(path)
    with reporting_faults(name):
        destination = _stdout() if name == "-" else _open(name)
    with destination as stream:
        compression = _COMPRESSION_OF_SUFFIX.get(os.path.splitext(name)[1].lower())
        writer = Writer(stream, "<stdout>" if name == "-" else name, compression)
        yield writer
        writer.finish()
