"""Finding and opening the user's files."""

import io
import os
import re
import stat
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from importlib import import_module
from typing import BinaryIO, NamedTuple

from sgp_asp.diagnostics import InputError, Place, Source, Span, error, nearest
from sgp_asp.treebank.decoding import BOM, decode, is_verbatim, plain_text

CHUNK_BYTES = 1 << 16
STDIN = "<stdin>"

_SOURCES: ContextVar[set[str]] = ContextVar("sources")
_TREEBANK_NAME = re.compile(r"\.(conll[-_]?(u|x|up|\d+)?|cupt)(\.(gz|xz|bz2))?$", re.IGNORECASE)
_COMPRESSED = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<lzma>\xfd7zXZ\0)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))")
_NOT_TEXT = {
    rb"PK\x03\x04": ("a zip archive or an office document", "unpack it, or save it as plain text"),
    rb"\x28\xb5\x2f\xfd": ("compressed with zstd", "unpack it, or pipe it in: `zstd -dc FILE | sgp-asp ... -`"),
    rb"(?s).{257}ustar( {2})?\0": ("a tar archive", "unpack it, and name the folder"),
    rb"\{\\rtf|%PDF-\d\.\d|\xd0\xcf\x11\xe0": ("a formatted document", "save it as plain text"),
}
# Of the files above, those that may pass for UTF-8.
_HAS_MAGIC = re.compile(rb"BZh|PK|\{|%")


def _unreadable(name: str, problem: OSError | ValueError, named_at: Span | None = None) -> InputError:
    hint = ""
    if isinstance(problem, FileNotFoundError):
        folder, wanted = os.path.split(name)
        if os.access(folder or ".", os.R_OK) and (meant := nearest(wanted, os.listdir(folder or "."))):
            hint = f"did you mean {os.path.join(folder, meant)}?"
    cause = getattr(problem, "strerror", None) or str(problem)
    return error("F001", f"cannot read {name}: {cause[:1].lower()}{cause[1:]}", named_at or Place(name), hint)


class _Counted(io.RawIOBase):
    """A stream that knows how much has been taken from it, and shows its start without a seek.

    `start` is what has been read of it already.
    """

    def __init__(self, stream: BinaryIO, start: bytes = b"") -> None:
        self._stream = stream
        self.ahead = start or stream.read(16)
        self.taken = 0

    def read(self, size: int = -1, /) -> bytes:
        data, self.ahead = self.ahead[:size], self.ahead[size:]
        data += self._stream.read(size - len(data))
        self.taken += len(data)
        return data


def _compression(start: bytes) -> str | None:
    found = _COMPRESSED.match(start)
    return found.lastgroup if found else None


def _unpacked(stream: _Counted, name: str) -> Iterator[bytes]:
    """Compression is told by content, not by name, so that it works through a pipe too."""
    module = _compression(stream.ahead)
    if module is None:
        yield from iter(lambda: stream.read(CHUNK_BYTES), b"")
        return
    try:
        with import_module(module).open(stream) as unpacker:
            yield from iter(lambda: unpacker.read(CHUNK_BYTES), b"")
    except Exception as problem:  # The three modules have five unrelated errors for damaged data.
        hint = "copy or download it again"
        raise error("F003", f"this compressed file is damaged or cut short: {problem}", Place(name), hint) from None


def _only_text(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    start = next(chunks, b"")
    for magic, (kind, hint) in _NOT_TEXT.items():
        if re.match(magic, start):
            raise error("F003", f"this file is {kind}", Place(name), hint)
    yield start
    yield from chunks


def _stdin() -> BinaryIO:
    """An editor's console gives only text."""
    return sys.stdin.buffer if hasattr(sys.stdin, "buffer") else io.BytesIO(sys.stdin.read().encode())


class Chunk(NamedTuple):
    text: str
    lines: int
    """How many line ends it has."""
    taken: int
    """How many stored bytes have been read up to its end."""


def read_chunks(path: str | None, named_at: Span | None = None) -> Iterator[Chunk]:
    """The text of a file (None is stdin) piece by piece."""
    name = STDIN if path is None else path
    try:
        if path is None and sys.stdin is None:
            raise ValueError("it is closed")
        with nullcontext(_stdin()) if path is None else open(path, "rb", CHUNK_BYTES) as file:
            start = file.read(CHUNK_BYTES)
            # Where files come by the thousand, most are short and plain, and the general way would double their cost.
            if len(start) < CHUNK_BYTES and not _HAS_MAGIC.match(start) and (whole := plain_text(start)) is not None:
                yield Chunk(whole, whole.count("\n"), len(start))
                return
            stream = _Counted(file, start)
            for text, lines in decode(_only_text(_unpacked(stream, name), name), name):
                yield Chunk(text, lines, stream.taken)
    except (OSError, ValueError) as problem:
        raise _unreadable(name, problem, named_at) from None


class Storage(NamedTuple):
    """How a file holds its text. `compression` is gzip, lzma or bz2; `verbatim` is false for UTF-16, say."""

    compression: str | None
    verbatim: bool


def storage(path: str) -> Storage:
    with open(path, "rb", buffering=0) as file:
        start = file.read(CHUNK_BYTES)
        if (compression := _compression(start)) is None:
            return Storage(None, is_verbatim(start, iter(lambda: file.read(CHUNK_BYTES), b"")))
        chunks = _unpacked(_Counted(file, start), path)
        return Storage(compression, is_verbatim(next(chunks, b""), chunks))


def text_source(name: str, text: str, composed: bool = True) -> Source:
    """Rules or a table as the parsers want them: no byte order mark, LF line ends and composed accents."""
    text = text.removeprefix(BOM).replace(f"\n{BOM}", "\n")
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    return Source(name, unicodedata.normalize("NFC", text) if composed else text)


@contextmanager
def noting_sources() -> Iterator[set[str]]:
    """Gives a set that gains the real path of each file that `read_source` reads."""
    token = _SOURCES.set(set())
    try:
        yield _SOURCES.get()
    finally:
        _SOURCES.reset(token)


def read_source(path: str | os.PathLike[str], named_at: Span | None = None, composed: bool = True) -> Source:
    """A rule file, table or lexicon. `named_at` is where another file asks for it."""
    name = os.fspath(path)
    _SOURCES.get(set()).add(os.path.realpath(name))
    pieces = []
    for text, _, _ in read_chunks(name, named_at):
        pieces.append(text)
        if "\0" in text:
            line = "".join(pieces).partition("\0")[0].count("\n") + 1
            raise error("F003", "this is not a text file: it has a zero byte", Place(name, line), "save it as UTF-8")
    return text_source(name, "".join(pieces), composed)


def has_treebank_name(name: str) -> bool:
    return _TREEBANK_NAME.search(name) is not None


def _in_folder(folder: str) -> list[str]:
    from pathlib import PurePath

    def refuse(problem: OSError) -> None:
        raise _unreadable(problem.filename, problem)

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        steps = PurePath(parent).parts
        found += [(*steps, name) for name in names if has_treebank_name(name) and not name.startswith(".")]
    if not found:
        hint = "a folder stands for its .conllu, .conll, .conllx, .conllup and .cupt files; name others one by one"
        raise error("F001", "there is no treebank in this folder", Place(folder), hint)
    return [os.path.join(*steps) for steps in sorted(found)]


def _expanded(name: str) -> list[str]:
    """The files that a pattern such as `*.conllu` fits, since the shells of Windows leave that to the program.

    A name that exists is that file, whatever signs it has. A pattern that fits nothing stays, to be reported missing.
    """
    if name == "-" or "\0" in name or os.path.lexists(name):
        return [name]
    import glob

    # The second try is for a folder with brackets in its name.
    return sorted(glob.glob(name) or glob.glob(name.replace("[", "[[]"))) or [name]


class Listed(list[str]):
    """Names that `treebank_files` has given, and need not look at again."""


def treebank_files(inputs: Iterable[str | os.PathLike[str]]) -> Listed:
    """The inputs, with each folder or pattern replaced by its treebanks. A missing one fails before any work."""
    if isinstance(inputs, Listed):
        return inputs
    return Listed(file for _, files in treebank_groups(inputs) for file in files)


def treebank_groups(inputs: Iterable[str | os.PathLike[str]]) -> Iterator[tuple[str | None, list[str]]]:
    """Each folder with its treebanks, and each other file alone, after None."""
    for name in [name for given in inputs for name in _expanded(os.fspath(given))]:
        try:
            is_folder = name != "-" and stat.S_ISDIR(os.stat(name).st_mode)
        except (OSError, ValueError) as problem:
            raise _unreadable(name, problem) from None
        yield (name, _in_folder(name)) if is_folder else (None, [name])
