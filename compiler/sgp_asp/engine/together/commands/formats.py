"""The two ways to write a command list, with tabs or as CSV, and reading either of them piece by piece."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, InputError, Place, Source, Span, error
from sgp_asp.engine.together import commands as names
from sgp_asp.engine.together.commands import SETTABLE, SHAPES, Command, NamedWord
from sgp_asp.treebank.cells import read_rows
from sgp_asp.treebank.files import text_source
from sgp_asp.treebank.spreadsheet import csv_header, csv_line, read_csv

_COLUMNS = "file", "sentence", "command", "value", "word", "other word"
CSV_HEADER = csv_header(_COLUMNS)

_ID = r"[0-9]{1,9}(?:\.[0-9]{1,9})?|new[0-9]{1,9}"
# In CSV a word is `May (3)`, since a spreadsheet would take `May-3` for a date.
_TOKEN = re.compile(rf"(.*)(?:-({_ID})| \(({_ID})\))")
_NUMBER = re.compile("[0-9]{1,18}")
_FILE_LINE = re.compile(r'^"?# file (.+) from sentence ([0-9]{1,18})"?[\t,; ]*$', re.MULTILINE)
_FIRST_SEPARATOR = re.compile(r'^"?[0-9]+"?([\t,;])', re.MULTILINE)
_MOST_PROBLEMS = 50


class ListedFile(NamedTuple):
    """A treebank file as a list names it. The list counts its first sentence as number `first`."""

    name: str
    first: int


NO_FILE = ListedFile("", 1)


class ListedCommand(NamedTuple):
    file: ListedFile
    number: int
    command: Command


def file_line(file: ListedFile) -> str:
    return f"# file {file.name} from sentence {file.first}\n"


def csv_row(file: str, number: int, line: str) -> str:
    """`line` is a command with tabs."""
    operation, *rest = line.split("\t")
    value = rest.pop(0) if SHAPES[operation].has_value else ""
    words = [f"{form} ({name})" for form, _, name in (word.rpartition("-") for word in rest)]
    return csv_line((file, number, operation, value, *words, "")[: len(_COLUMNS)])


class Reader:
    """Blank lines and `#` comments are passed over. `is_csv` is known once the first command has been read."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._file = NO_FILE
        self._separators = ""
        self._header = ""
        self._skipped = 0
        """How many lines of the list come before the piece that is being read."""

    @property
    def is_csv(self) -> bool:
        return bool(self._header)

    def commands(self, chunks: Iterable[str]) -> Iterator[ListedCommand]:
        """Raises `InputError` at the end, with the lines that are no commands."""
        problems: list[Diagnostic] = []
        for piece in self._pieces(chunks):
            try:
                rows = list(self._csv_rows(piece) if self.is_csv else self._tab_rows(piece))
            except InputError as problem:
                shifted = (
                    replace(each, place=each.place and self._shifted(each.place)) for each in problem.diagnostics
                )
                raise InputError(*problems, *shifted) from None
            for file, cells, span in rows:
                try:
                    yield ListedCommand(file, *_command(cells, self._shifted(span.place())))
                except InputError as problem:
                    problems += problem.diagnostics
            if len(problems) >= _MOST_PROBLEMS:
                break
            self._skipped += piece.text.count("\n") - self.is_csv
        if problems:
            raise InputError(*problems[:_MOST_PROBLEMS])

    def _shifted(self, place: Place) -> Place:
        return place._replace(line=place.line + self._skipped)

    def _pieces(self, chunks: Iterable[str]) -> Iterator[Source]:
        """Whole rows. Each piece of a CSV file starts with the header."""
        waiting: list[str] = []
        is_first = True
        for chunk in chunks:
            whole, end, rest = chunk.rpartition("\n")
            waiting.append(whole + end)
            if end and is_first:
                is_first = False
                self._header, waiting = self._take_header("".join(waiting))
            # A cell in quotes, such as a reviewer's note, may have several lines.
            if end and not (self.is_csv and sum(text.count('"') for text in waiting) % 2):
                yield text_source(self._name, self._header + "".join(waiting))
                waiting = []
            waiting.append(rest)
        if is_first:
            self._header, waiting = self._take_header(text_source(self._name, "".join(waiting)).text)
        yield text_source(self._name, self._header + "".join(waiting))

    def _take_header(self, text: str) -> tuple[str, list[str]]:
        first, _, rest = text.partition("\n")
        with suppress(InputError):
            rows = read_csv(text_source(self._name, first))
            if rows and {"sentence", "command"} <= set(rows[0].cells):
                return f"{first}\n", [rest]
        return "", [text]

    def _csv_rows(self, piece: Source) -> Iterator[tuple[ListedFile, Sequence[str], Span]]:
        """Columns go by their names, so a reviewer may reorder them and add others."""
        header, *rows = read_csv(piece)
        for cells, span in rows:
            named = dict(zip(header.cells, cells, strict=False))
            file, number, operation, *rest = (named.get(column, "") for column in _COLUMNS)
            if (number or operation) and not number.startswith("#"):
                yield ListedFile(file, 1), [number, operation, *filter(None, rest)], span

    def _tab_rows(self, piece: Source) -> Iterator[tuple[ListedFile, Sequence[str], Span]]:
        if not self._separators and (found := _FIRST_SEPARATOR.search(piece.text)):
            self._separators = found[1]
        start = 0
        for mark in (*_FILE_LINE.finditer(piece.text), None):
            part = Span(piece, start, mark.start() if mark else len(piece.text))
            for cells, span in read_rows(part, self._separators or "\t,;", comment='"?#'):
                yield self._file, cells, span
            if mark:
                self._file, start = ListedFile(mark[1], int(mark[2])), mark.end()


def _command(cells: Sequence[str], place: Place) -> tuple[int, Command]:
    number, *rest = [*cells[:-1], cells[-1].rstrip(" ")]
    operation = rest.pop(0) if rest else ""
    shape = SHAPES.get(operation)
    if shape is None or not _NUMBER.fullmatch(number):
        hint = f"write a sentence number, a command and its arguments, with tabs between them: {', '.join(SHAPES)}"
        raise error("X010", "this line is not a command", place, hint)
    value = rest.pop(0) if shape.has_value and rest else ""
    tokens = tuple(_token(found) for text in rest if (found := _TOKEN.fullmatch(text)))
    command = Command(operation, value, tokens, place)
    if not (len(tokens) == len(rest) == shape.words and bool(value) == shape.has_value and _is_well_formed(command)):
        raise error("X010", f"{operation} takes {shape.said}", place, "write a word as FORM-ID, such as dog-2")
    if operation in (names.SET_ATTR, names.SET_TOKEN):
        _check_setting(command)
    return int(number), command


def _token(found: re.Match[str]) -> NamedWord:
    name = found[2] or found[3]
    return NamedWord(found[1], str(int(name)) if name[0] == "0" and name.isdigit() else name)


def _is_well_formed(command: Command) -> bool:
    operation, value, tokens, _ = command
    if any(character in text for text in (value, tokens[0].form) for character in "\t\n"):
        return False
    if operation in names.OF_COMMENTS:
        return value.startswith("#") and tokens[0].id.isdigit() and tokens[0].id != "0"
    return operation not in (names.ADD_WORD, names.ADD_EMPTY) or tokens[0].id.startswith("new")


def _check_setting(command: Command) -> None:
    attribute, has_keys = command.value.partition("=")[0], command.operation == names.SET_ATTR
    column, dot, key = attribute.partition(".")
    if column not in SETTABLE or (dot and not (key and has_keys and column in ("feats", "misc"))):
        hint = f"the attributes are {', '.join(SETTABLE)}{', feats.KEY and misc.KEY' * has_keys}"
        raise error("X010", f"`{attribute}` cannot be set", command.place, hint)
    if key and "|" in command.value:
        hint = "give each key a command of its own"
        raise error("X010", f"one key of {column.upper()} cannot hold `|`", command.place, hint)
