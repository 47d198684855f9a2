"""A conversion as a unified diff, made sentence by sentence so that no file is held in memory."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from sgp_asp.diagnostics import printable

CONTEXT = 3
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_NEEDS_QUOTES = re.compile('[\x00-\x1f"\\\\\x7f\ud800-\udfff]')
_COLOURS = {"-": "\x1b[31m", "+": "\x1b[32m", "@": "\x1b[36m", "file": "\x1b[1m", "note": "\x1b[2m"}
_MARK, _UNMARK, _PLAIN = "\x1b[7m", "\x1b[27m", "\x1b[0m"

Style = Literal["patch", "marked", "coloured"]
"""`patch` is for `git apply`. The others are for a terminal: changed cells are in [brackets], or highlighted."""


class Line(NamedTuple):
    """`sign` is a space, - or +. `other` is the line that a changed one replaces, or is replaced by."""

    sign: str
    text: str
    other: str | None = None
    note: str = ""


class Notes(NamedTuple):
    """What to say of a sentence: its `title`, and the rules behind lines, by sign and ID (`+3`) or else `default`."""

    title: str = ""
    rules: Mapping[str, str] = {}
    default: str = ""


def quoted(path: str) -> str:
    """A path as git writes it."""
    if not _NEEDS_QUOTES.search(path):
        return path
    return '"' + "".join(chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\{b:03o}" for b in os.fsencode(path)) + '"'


class FileDiff:
    """Takes a file's text before and after, in step, and writes a hunk whenever one is complete."""

    def __init__(self, path: str, style: Style, write: Callable[[str], object]) -> None:
        self._style = style
        self._write = write
        # A tab tells where a name with spaces ends.
        names = (quoted(side + path) + "\t" * (" " in path) for side in ("a/", "b/"))
        self._header = [f"{sign * 3} {name}" for sign, name in zip("-+", names, strict=True)]
        self._old = self._new = 1
        self._context: list[str] = []
        self._hunk: list[Line] = []
        self._start = (1, 1, "")
        self._unfinished = ("", "", Notes())

    def add(self, before: str, after: str, notes: Notes) -> None:
        before, after = self._unfinished[0] + before, self._unfinished[1] + after
        old_end, new_end = before.rfind("\n") + 1, after.rfind("\n") + 1
        self._unfinished = before[old_end:], after[new_end:], notes
        self._compare(before[:old_end], after[:new_end], notes)

    def finish(self) -> None:
        if self._unfinished[0] or self._unfinished[1]:
            self._compare(*self._unfinished)
        self._flush()

    def _compare(self, before: str, after: str, notes: Notes) -> None:
        old = _LINE.findall(before)
        if before == after:
            self._same(old)
            return
        for removed, added in _stretches(old, _LINE.findall(after)):
            if removed == added:
                self._same(removed)
            else:
                self._changed(removed, added, notes)

    def _same(self, lines: list[str]) -> None:
        self._old, self._new = self._old + len(lines), self._new + len(lines)
        self._context += lines
        if len(self._context) > 2 * CONTEXT:
            self._flush()
        if not self._hunk:
            del self._context[:-CONTEXT]

    def _changed(self, removed: list[str], added: list[str], notes: Notes) -> None:
        if not self._hunk:
            self._start = self._old - len(self._context), self._new - len(self._context), notes.title
        self._hunk += [Line(" ", text) for text in self._context]
        self._context = []
        paired = len(removed) == len(added)
        for sign, lines, others in (("-", removed, added), ("+", added, removed)):
            for index, text in enumerate(lines):
                fallback = notes.default if sign == "+" or not added else ""
                note = notes.rules.get(sign + text.partition("\t")[0], fallback)
                self._hunk.append(Line(sign, text, others[index] if paired else None, note))
        self._old, self._new = self._old + len(removed), self._new + len(added)

    def _flush(self) -> None:
        if not self._hunk:
            return
        lines, self._hunk = self._hunk + [Line(" ", text) for text in self._context[:CONTEXT]], []
        old, new, title = self._start
        removed, added = (sum(line.sign != other for line in lines) for other in "+-")
        # An empty range is named by the line before it.
        heading = f"@@ -{old - (not removed)},{removed} +{new - (not added)},{added} @@ {printable(title)}".rstrip()
        if self._style == "patch":
            self._write("".join(f"{text}\n" for text in (*self._header, heading)) + "".join(map(_for_git, lines)))
        else:
            colour = self._style == "coloured"
            top = [_painted(printable(text), "file", colour) for text in self._header]
            shown = (*top, _painted(heading, "@", colour), *(_for_terminal(line, colour) for line in lines))
            self._write("".join(f"{text}\n" for text in shown))
        self._header = []


def _stretches(old: list[str], new: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """The lines of a sentence in pairs of stretches, which are equal or replace one another."""
    if len(old) == len(new):
        start = 0
        for at in [at for at, line in enumerate(old) if line != new[at]]:
            yield from ((old[start:at], new[start:at]), ([old[at]], [new[at]]))
            start = at + 1
        yield old[start:], new[start:]
        return
    # Where words come or go, all later IDs differ, so the lines are lined up by their forms.
    was, now = ([line.split("\t", 2)[:2][-1] for line in lines] for lines in (old, new))
    for kind, start, end, new_start, new_end in SequenceMatcher(None, was, now, autojunk=False).get_opcodes():
        if kind == "equal":
            yield from _stretches(old[start:end], new[new_start:new_end])
        else:
            yield old[start:end], new[new_start:new_end]


def _for_git(line: Line) -> str:
    return line.sign + line.text + ("" if line.text.endswith("\n") else "\n\\ No newline at end of file\n")


def _for_terminal(line: Line, colour: bool) -> str:
    cells = _cells(line.text)
    others: Sequence[str] = cells if line.other is None else _cells(line.other)
    if len(others) == len(cells):
        start, end = (_MARK, _UNMARK) if colour else "[]"
        cells = [cell if cell == other else start + cell + end for cell, other in zip(cells, others, strict=True)]
    note = _painted(f"  <- {printable(line.note)}", "note", colour) if line.note else ""
    return _painted(line.sign + "\t".join(cells), line.sign, colour) + note


def _cells(text: str) -> list[str]:
    return printable(text.rstrip("\r\n")).split("\t")


def _painted(text: str, kind: str, colour: bool) -> str:
    return _COLOURS[kind] + text + _PLAIN if colour and kind in _COLOURS else text


def binary_patch(path: str, old: bytes, new: bytes) -> str:
    """git's way to replace a file whose bytes are not its text. `path` starts at the top of the repository."""
    import base64
    import hashlib
    import string
    import zlib

    ids = (hashlib.sha1(b"blob %d\0" % len(data) + data, usedforsecurity=False).hexdigest() for data in (old, new))
    lines = [f"diff --git {quoted('a/' + path)} {quoted('b/' + path)}", f"index {'..'.join(ids)}", "GIT binary patch"]
    lines.append(f"literal {len(new)}")
    # Each line has up to 52 bytes, and starts with a letter that says how many.
    letters, packed = string.ascii_uppercase + string.ascii_lowercase, zlib.compress(new)
    for start in range(0, len(packed), len(letters)):
        chunk = packed[start : start + len(letters)]
        lines.append(letters[len(chunk) - 1] + base64.b85encode(chunk, pad=True).decode())
    return "\n".join(lines) + "\n\n"
