"""From the bytes of a file to its text, whatever it was saved as."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain

from sgp_asp.diagnostics import InputError, Place, error

BOM = "\ufeff"

_DECLARED: ContextVar[str | None] = ContextVar("encoding", default=None)

# UTF-32 comes first, as one of its marks begins with one of UTF-16's. Only UTF-8's mark stays in the text.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@contextmanager
def declared_encoding(encoding: str | None) -> Iterator[None]:
    """Within the `with` block, files that do not show their own encoding are read in this one."""
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        hint = "common ones are latin-1, cp1252, iso-8859-2, koi8-r, gb18030 and shift_jis"
        raise error("F002", f"there is no encoding called `{encoding}`", hint=hint) from None
    token = _DECLARED.set(encoding or _DECLARED.get())
    try:
        yield
    finally:
        _DECLARED.reset(token)


def _is_utf8(start: bytes) -> bool:
    """Text in another encoding is all but never valid UTF-8 once it has left ASCII."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(start).isascii()
    except UnicodeDecodeError:
        return False


def _encoding(start: bytes) -> str:
    """What the file shows outranks what was declared, so that one run can mix UTF-8 files with others."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if abs(even - odd) > max(1, min(len(start), 400) // 8):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.get()
    return "utf-8" if declared is None or _is_utf8(start) else declared


def _undecodable(problem: UnicodeError, encoding: str, name: str, line: int) -> InputError:
    hint = "name the file's encoding with --encoding"
    if not isinstance(problem, UnicodeDecodeError):
        return error("F002", f"this file is not in {encoding.upper()}", Place(name, line), hint)
    before = problem.object[: problem.start].decode(encoding, "replace")
    byte = problem.object[problem.start]
    if "end of data" in problem.reason or "truncated" in problem.reason:
        hint = f"the file may have been cut short; if it is whole, {hint}, such as `--encoding latin-1`"
    elif encoding == "utf-8" and not before.isascii():
        hint = "the text before it is UTF-8, so the file mixes encodings: retype this line (--encoding cannot help)"
    elif encoding == "utf-8":
        hint += f", such as `--encoding {'cp1252' if 0x80 <= byte < 0xA0 else 'latin-1'}`, or save it as UTF-8"
    place = Place(name, line + before.count("\n"))
    return error("F002", f"this line is not in {encoding.upper()}: it has the byte 0x{byte:02X}", place, hint)


def _has_only_cr(start: bytes) -> bool:
    return b"\r" in start[:-2] and b"\n" not in start


def plain_text(data: bytes) -> str | None:
    """A short cut for the usual file, which is in UTF-8 and has neither a zero byte nor a CR. None for any other."""
    if _DECLARED.get() is None and b"\0" not in data and b"\r" not in data:
        try:
            return data.decode()
        except UnicodeDecodeError:
            return None
    return None


def is_verbatim(start: bytes, rest: Iterator[bytes]) -> bool:
    """Whether a file's text, written as UTF-8, gives its bytes again."""
    if plain_text(start) is not None:
        return True
    if _has_only_cr(start):
        return False
    encoding = codecs.lookup(_encoding(start)).name
    return encoding == "utf-8" or all(chunk.isascii() and b"\0" not in chunk for chunk in chain([start], rest))


def decode(chunks: Iterator[bytes], name: str) -> Iterator[tuple[str, int]]:
    """The text of each chunk, and its number of lines. Line ends stay, but in a file with only CR they become LF."""
    start = next(chunks, b"")
    encoding = _encoding(start)
    decoder = codecs.getincrementaldecoder(encoding)()
    only_cr = _has_only_cr(start)
    line = 1
    for chunk in chain([start], chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as problem:
            raise _undecodable(problem, encoding, name, line) from None
        if only_cr:
            text = text.replace("\r", "\n")
        line += (lines := text.count("\n"))
        yield text, lines
