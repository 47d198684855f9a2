"""Places in the user's files, and what we have to say about them."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from sgp_asp.records import dataclass


class Source:
    """The text of one rule file, table or command-line pattern."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.text))]

    def line_text(self, line: int) -> str:
        start = self.line_starts[line - 1]
        end = self.text.find("\n", start)
        return self.text[start : end if end >= 0 else None].rstrip("\r")


class Place(NamedTuple):
    """A spot in a file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0
    width: int = 1
    line_text: str = ""
    note: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


class Span(NamedTuple):
    """A stretch of a source, by character offsets."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.start)

    def place(self, note: str = "") -> Place:
        line = self.line
        text = self.source.line_text(line)
        offset = self.start - self.source.line_starts[line - 1]
        width = max(1, min(self.end - self.start, len(text) - offset))
        return Place(self.source.name, line, offset + 1, width, text, note)


NOWHERE = Span(Source("<generated>", ""), 0, 0)


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A claim about the user's input. `code` is stable; the wording is not."""

    code: str
    message: str
    place: Place | None = None
    hint: str = ""
    severity: Literal["error", "warning"] = "error"
    related: tuple[Place, ...] = ()

    def __str__(self) -> str:
        lead = f"{self.place}: " if self.place else ""
        lines = [f"{lead}{self.severity}[{self.code}]: {self.message}"]
        if self.place:
            lines += excerpt(self.place)
        for place in self.related:
            lines += [f"  --> {place}", *excerpt(place)]
        if self.hint:
            lines.append(f"  = hint: {self.hint}")
        return "\n".join(map(printable, lines))


class InputError(Exception):
    """Bad input or usage, with every problem that was found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


def error(code: str, message: str, where: Span | Place | None = None, hint: str = "") -> InputError:
    """An `InputError` with one diagnostic, ready to raise."""
    return InputError(Diagnostic(code, message, where.place() if isinstance(where, Span) else where, hint))


_EXCERPT_WIDTH = 200


def excerpt(place: Place) -> list[str]:
    """The source line with the place underlined; of a very long line, the part around it."""
    if not place.line_text:
        return []
    start = max(0, place.column - 1 - _EXCERPT_WIDTH // 2) if len(place.line_text) > _EXCERPT_WIDTH else 0
    shown = place.line_text[start : start + _EXCERPT_WIDTH].replace("\t", " ")
    lines = [f"{place.line:>4} | {shown}"]
    if place.column:
        indent = len(printable(shown[: place.column - 1 - start]))
        marks = "^" * min(place.width, _EXCERPT_WIDTH)
        lines.append(f"{' ' * len(f'{place.line:>4}')} | {' ' * indent}{marks} {place.note}".rstrip())
    return lines


_CONTROL = "[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """One line of the user's text, with the characters that would steer a terminal spelled out."""
    return text if text.isprintable() else re.sub(_CONTROL, lambda found: ascii(found[0])[1:-1], text)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known spelling that `word` most likely means."""
    import difflib

    by_lower_case = {name.lower(): name for name in sorted(known)}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None
