"""CSV that a spreadsheet opens whole, and that reads back exactly.

Every cell is in quotes. A cell that a spreadsheet would run as a formula gets an apostrophe in front:
the form `=)` is written `"'=)"`. So does one that would look like such a cell, as `'=)` would.
"""

import csv
import io
import re
from collections.abc import Iterable

from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.treebank.cells import CellRow
from sgp_asp.treebank.decoding import BOM

# Excel with an East Asian keyboard takes the wide signs too.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])")
_FIRST_SEPARATOR = re.compile(r'(?:"(?:[^"]|"")*+"|[^,;\t\n])*+([,;\t])')


def csv_header(names: Iterable[object]) -> str:
    """The first line of a file. Without the byte order mark, Excel would not read it as UTF-8."""
    return BOM + csv_line(names)


def csv_line(cells: Iterable[object]) -> str:
    texts = ("'" + text if _FORMULA.match(text) else text for text in map(str, cells))
    return ",".join('"' + text.replace('"', '""') + '"' for text in texts) + "\r\n"


def read_csv(source: Source) -> list[CellRow]:
    """The rows that are not empty, header included, with each cell as it was given to `csv_line`.

    A spreadsheet may have saved the file again, with fewer quotes, and with semicolons or tabs for the commas.
    """
    found = _FIRST_SEPARATOR.match(source.text)
    reader = csv.reader(io.StringIO(source.text, newline="\n"), delimiter=found[1] if found else ",", strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if any(cells):
                rows.append(CellRow(tuple(map(_unguarded, cells)), _line(source, line)))
            line = reader.line_num + 1
    except csv.Error:
        hint = 'a quote inside a cell is doubled, and the cell is put in quotes: """" is one quote'
        raise error("F005", "the quotes of this row do not pair up", _line(source, line), hint) from None
    return rows


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def _line(source: Source, line: int) -> Span:
    start = source.line_starts[line - 1]
    return Span(source, start, start + len(source.line_text(line)))
