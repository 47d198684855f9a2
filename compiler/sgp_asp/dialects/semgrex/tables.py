"""Tables, written out in a rule file or read from a TSV or CSV file."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod

from sgp_asp import limits
from sgp_asp.diagnostics import Diagnostic, InputError, Span, error
from sgp_asp.dialects.semgrex.layout import END_OF_LINE, FILE, NAME, beside, file_named, misdeclared
from sgp_asp.ir.values import Table
from sgp_asp.treebank.cells import CellRow, lines, read_rows
from sgp_asp.treebank.files import read_source

_NAMED = re.compile(rf"table[ \t]+(?P<name>{NAME})")
_HEADER = re.compile(
    rf"{_NAMED.pattern}[ \t]*(?:\((?P<columns>[^()\n]+)\))?[ \t]*(?::|from[ \t]+{FILE}){END_OF_LINE}(?=\n|\Z)"
)
_CELL = re.compile(r'"([^"\t]+)"(?!\S)|(#.*)|(\S+)')


def read_tables(
    declarations: Iterable[Span], problems: list[Diagnostic], warnings: list[Diagnostic]
) -> dict[str, Table | None]:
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
            warnings += _quoted_choices(declaration)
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
    where = Span(source, start, header.end())
    rows = (
        _file_rows(file_named(source, header), columns)
        if in_file
        else list(_inline_rows(Span(source, header.end(), end)))
    )
    if not rows:
        hint = "its file is empty" if in_file else "indent the rows below this line"
        raise error("R031", f"table `{header['name']}` has no rows", where, hint)
    if in_file:
        rows = _below_header(rows, columns)
    columns = columns or tuple(str(number) for number in range(1, len(rows[0][0]) + 1))
    if problems := [problem for cells, line in rows if (problem := _row_problem(cells, line, len(columns), in_file))]:
        raise InputError(*problems)
    return Table(header["name"], columns, tuple(dict.fromkeys(cells for cells, _ in rows)), where)


def _row_problem(cells: tuple[str, ...], line: Span, width: int, in_file: bool) -> Diagnostic | None:
    if len(cells) != width:
        inline = "put a cell in double quotes if it has a space or starts with #"
        saved = "write `_` for no value, start a title or note with `# `, and use one separator throughout"
        hint = saved if in_file else inline
        return Diagnostic("R031", f"the table has {width} columns, but this row has {len(cells)}", line.place(), hint)
    if not all(cells):
        return Diagnostic("R031", "a cell of this row is empty", line.place(), "write `_` for no value")
    return None


def _inline_rows(body: Span) -> Iterator[CellRow]:
    """Cells stand between spaces. `a|b` in a cell gives one row for each."""
    for line in lines(body):
        cells = [[quoted] if quoted else _choices(bare) for quoted, note, bare in _CELL.findall(line.text) if not note]
        if prod(map(len, cells)) > limits.current().matches:
            raise limits.exceeded("matches", "this row stands for too many rows", line, "split the table")
        if cells:
            yield from (CellRow(row, line) for row in product(*cells))


def _quoted_choices(declaration: Span) -> Iterator[Diagnostic]:
    """In the cell `je|"j'"`, the quotes are part of the second value."""
    for line in lines(declaration)[1:] if '"' in declaration.text else ():
        choices = (_choices(bare) for _, _, bare in _CELL.findall(line.text) if "|" in bare)
        if any(len(text) > 2 and text[0] == text[-1] == '"' for texts in choices for text in texts):
            hint = "quotes enclose a whole cell; give that value a row of its own"
            yield Diagnostic("R057", "the quotes in this choice are part of the value", line.place(), hint, "warning")


def _choices(cell: str) -> list[str]:
    choices = cell.split("|")
    return choices if all(choices) and "=" not in cell else [cell]


def _file_rows(name: Span, columns: tuple[str, ...]) -> list[CellRow]:
    source = read_source(beside(name), name)
    separators = ",;\t" if name.text.lower().endswith(".csv") else "\t,;"
    if len(columns) == 1 or (not columns and separators[0] == "\t"):
        # In what may be a plain list of words, a comma or semicolon is part of a word.
        separators = separators[0]
    rows = read_rows(Span(source, 0, len(source.text)), separators, comment='"?# ')
    return [CellRow(tuple(map(str.strip, cells)), line) for cells, line in rows]


def _below_header(rows: list[CellRow], columns: tuple[str, ...]) -> list[CellRow]:
    """If the first row names the columns, in any order and among others, the rest in the declared order."""
    # One name alone may well be a value in another case, as NOUN is in `table tags (noun)`.
    spelling = str.casefold if len(columns) > 1 else str
    names, wanted = (list(map(spelling, each)) for each in (rows[0].cells, columns))
    if not columns or not set(wanted) <= set(names) or len(set(wanted)) < len(wanted):
        return rows
    if twice := next((name for name in wanted if names.count(name) > 1), None):
        raise error("R031", f"two columns of this file are named `{twice}`", rows[0].span, "rename one of them")
    order = [names.index(name) for name in wanted]
    return [
        CellRow(tuple(cells[at] for at in order if at < len(cells)) if len(cells) <= len(names) else cells, line)
        for cells, line in rows[1:]
    ]
