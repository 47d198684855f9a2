"""Tables, written out in a rule file or read from a TSV or CSV file."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Span, error
from sgp_asp.dialects.semgrex.layout import END_OF_LINE, FILE, NAME, beside, file_named, misdeclared
from sgp_asp.ir.values import Table
from sgp_asp.treebank.files import read_source

_NAMED = re.compile(rf"table[ \t]+(?P<name>{NAME})")
_HEADER = re.compile(
    rf"{_NAMED.pattern}[ \t]*(?:\((?P<columns>[^()\n]+)\))?[ \t]*(?::|from[ \t]+{FILE}){END_OF_LINE}(?=\n|\Z)"
)
_LINE = re.compile(r"[^\r\n]+")
_CELL = re.compile(r'"([^"\t]+)"(?!\S)|(#.*)|(\S+)')

Rows = Iterator[tuple[tuple[str, ...], Span]]


def read_tables(declarations: Iterable[Span], problems: list[Diagnostic]) -> dict[str, Table | None]:
    """The tables by name. One with mistakes is None, and they are added to `problems`."""
    tables: dict[str, Table | None] = {}
    for declaration in declarations:
        named = _NAMED.match(declaration.text)
        name = named["name"] if named else ""
        try:
            if name and name in tables:
                raise error("R030", f"two tables are named `{name}`", declaration, "rename one of them")
            tables[name] = None
            tables[name] = _table(declaration)
        except InputError as problem:
            problems += problem.diagnostics
    return tables


def _table(declaration: Span) -> Table:
    source, start, end = declaration
    header = _HEADER.match(source.text, start, end)
    in_file = header is not None and bool(header["quoted"] or header["bare"])
    if header is None or (in_file and header.end() < end):
        raise misdeclared("table", declaration)
    columns = tuple((header["columns"] or "").replace(",", " ").split())
    rows = list(_file_rows(file_named(source, header)) if in_file else _inline_rows(Span(source, header.end(), end)))
    if in_file and rows and rows[0][0] == columns:
        del rows[0]
    where = Span(source, start, header.end())
    if not rows and not (in_file and columns):
        raise error("R031", f"table `{header['name']}` has no rows", where, "indent the rows below this line")
    columns = columns or tuple(str(number) for number in range(1, len(rows[0][0]) + 1))
    if problems := [problem for cells, line in rows if (problem := _row_problem(cells, line, len(columns), in_file))]:
        raise InputError(*problems)
    return Table(header["name"], columns, tuple(dict.fromkeys(cells for cells, _ in rows)), where)


def _row_problem(cells: tuple[str, ...], line: Span, width: int, in_file: bool) -> Diagnostic | None:
    if len(cells) != width:
        inline = "put a cell in double quotes if it has a space or starts with #"
        hint = "cells are separated by tabs, or by commas in a .csv file" if in_file else inline
        return Diagnostic("R031", f"the table has {width} columns, but this row has {len(cells)}", line.place(), hint)
    if not all(cells) or "\t" in "".join(cells):
        return Diagnostic("R031", "a cell of this row is empty or holds a tab", line.place(), "write `_` for no value")
    return None


def _inline_rows(body: Span) -> Rows:
    """Cells stand between spaces. `a|b` in a cell gives one row for each."""
    for line in _lines(body):
        cells = [[quoted] if quoted else _choices(bare) for quoted, note, bare in _CELL.findall(line.text) if not note]
        if prod(map(len, cells)) > limits.current().matches:
            raise limits.exceeded("matches", "this row stands for too many rows", line, "split the table")
        if cells:
            yield from ((row, line) for row in product(*cells))


def _choices(cell: str) -> list[str]:
    choices = cell.split("|")
    return choices if all(choices) and "=" not in cell else [cell]


def _file_rows(name: Span) -> Rows:
    source = read_source(beside(name), name)
    commas = name.text.lower().endswith(".csv")
    for line in _lines(Span(source, 0, len(source.text))):
        text = line.text
        if text.strip() and not text.startswith("# "):
            yield tuple(cell.strip() for cell in (_csv_cells(line) if commas else text.split("\t"))), line


def _csv_cells(line: Span) -> list[str]:
    try:
        return next(csv.reader([line.text], strict=True, skipinitialspace=True))
    except csv.Error:
        hint = 'a cell in quotes ends on its line, and a quote inside it is doubled: """"'
        raise error("R031", "the quotes of this row do not pair up", line, hint) from None


def _lines(text: Span) -> Iterator[Span]:
    source = text.source
    return (Span(source, *line.span()) for line in _LINE.finditer(source.text, text.start, text.end))
