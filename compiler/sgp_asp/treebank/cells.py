"""The cells of tables, lexicons and command lists, typed by hand or saved by a spreadsheet."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from sgp_asp.diagnostics import Span, error

_LINE = re.compile(r"[^\r\n]+")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([,;\t])"?')
_QUOTED = re.compile(r' *"((?:[^"]|"")*+)" *')
_NEEDS_QUOTES = re.compile(r'[",;]')


class CellRow(NamedTuple):
    cells: tuple[str, ...]
    span: Span


def lines(text: Span) -> list[Span]:
    """Those that are not blank."""
    source = text.source
    found = _LINE.finditer(source.text, text.start, text.end)
    return [Span(source, *line.span()) for line in found if not line[0].isspace()]


def read_rows(text: Span, separators: str, comment: str) -> list[CellRow]:
    """The rows, without empty rows, empty columns, or empty cells at a row's end.

    Of the `separators`, the first that fits is used. Lines that start with the regex `comment` are passed over.
    """
    is_comment = re.compile(comment).match
    kept = [line for line in lines(text) if not is_comment(line.text)]
    if kept and (declared := _DECLARED_SEPARATOR.fullmatch(kept[0].text)):
        separators, kept = declared[1], kept[1:]
    if not kept:
        return []
    texts = [line.text for line in kept]
    separator = _separator(texts, separators)
    table = _between_tabs(texts) if separator == "\t" else [_between(separator, line) for line in kept]
    used = [any(map(str.strip, column)) for column in zip_longest(*table, fillvalue="")]
    rows = []
    for cells, line in zip(table, kept, strict=True):
        filled = [cell for cell, in_use in zip(cells, used, strict=False) if in_use]
        while filled and not filled[-1].strip():
            filled.pop()
        if filled:
            rows.append(CellRow(tuple(filled), line))
    return rows


def _separator(texts: Sequence[str], separators: str) -> str:
    """One that divides every row, or else the first row, so that a faulty row is the one to be blamed."""
    for sample in (texts, texts[:1]):
        for separator in separators:
            if all(separator in text for text in sample):
                with suppress(csv.Error):
                    if separator == "\t" or len(_csv_cells(separator, texts[0])) > 1:
                        return separator
    return separators[0]


def _between_tabs(texts: Sequence[str]) -> list[list[str]]:
    """A quote is a word like any other, so it is taken off only where a spreadsheet would have put it on."""
    table = [text.split("\t") for text in texts]
    words = [cell for cell in table[0] if cell and not cell.isdigit()]
    always = bool(words) and all(map(_QUOTED.fullmatch, words))

    def bare(cell: str) -> str:
        quoted = _QUOTED.fullmatch(cell)
        return quoted[1].replace('""', '"') if quoted and (always or _NEEDS_QUOTES.search(quoted[1])) else cell

    return [list(map(bare, cells)) if '"' in text else cells for cells, text in zip(table, texts, strict=True)]


def _csv_cells(separator: str, text: str) -> list[str]:
    return next(csv.reader([text.rstrip(" ")], delimiter=separator, strict=True, skipinitialspace=True))


def _between(separator: str, line: Span) -> list[str]:
    try:
        cells = _csv_cells(separator, line.text)
    except csv.Error:
        hint = 'a cell in quotes ends on its line, and a quote inside it is doubled: """"'
        raise error("F005", "the quotes of this row do not pair up", line, hint) from None
    if any("\t" in cell for cell in cells):
        raise error("F005", "a cell of this row holds a tab", line, f"put `{separator}` between the cells of every row")
    return cells
