"""Lexicons, and the conditions by which a rule narrows one to some of its rows."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.grew.terms import unknown
from sgp_asp.ir.descriptions import Has, OneOf
from sgp_asp.ir.patterns import Compare, Condition, Lookup, Word
from sgp_asp.ir.values import AttributeOf, Cell, Table, Value
from sgp_asp.treebank.cells import read_rows


class RowFilter(NamedTuple):
    """A test on one column. All the tests of a rule must hold in one row."""

    column: int
    equal: bool
    value: Value
    span: Span


class Lexicon:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._values: dict[int, frozenset[str]] = {}
        self._sorted: dict[int, Table] = {}

    def column(self, name: str, span: Span) -> int:
        columns = self.table.columns
        if name not in columns:
            raise unknown("lexicon column", name, span, columns, f"its first line names {', '.join(columns)}")
        return columns.index(name)

    def values(self, column: int) -> frozenset[str]:
        if column not in self._values:
            self._values[column] = frozenset(row[column] for row in self.table.rows)
        return self._values[column]

    def has_one_row_for(self, tests: Sequence[RowFilter]) -> bool:
        """Whether the tests can never leave more than one row."""
        keys = [test.column for test in tests if test.equal]
        return len({tuple(row[key] for key in keys) for row in self.table.rows}) == len(self.table.rows)

    def ranked_by(self, column: int) -> Table:
        """The table with the alphabetically first value of a column last, where the match that is taken first is."""
        if column not in self._sorted:
            rows = tuple(sorted(self.table.rows, key=lambda row: row[column], reverse=True))
            self._sorted[column] = Table(self.table.name, self.table.columns, rows, self.table.span)
        return self._sorted[column]

    def joined_with(self, other: "Lexicon") -> "Lexicon":
        """Two lexicons that a rule gives one name."""
        mine, theirs = self.table, other.table
        if set(mine.columns) != set(theirs.columns):
            message = "two lexicons of this name have different columns"
            raise error("G020", message, theirs.span, "give them the same columns, or different names")
        order = [theirs.columns.index(name) for name in mine.columns]
        rows = dict.fromkeys([*mine.rows, *(tuple(row[index] for index in order) for row in theirs.rows)])
        return Lexicon(Table(mine.name, mine.columns, tuple(rows), mine.span))

    def some_row(self, row: str, tests: Sequence[RowFilter]) -> list[Condition]:
        """A row passes the tests, and nothing needs to know which."""
        (column, equal, value, span), *others = tests
        if equal and not others and isinstance(value, AttributeOf):
            listed = OneOf(self.values(column), span=span)
            return [Word(value.node, Has(value.attribute, listed, span=span), span=span)]
        return row_conditions(row, self.table, tests, span)


def row_conditions(row: str, table: Table, tests: Sequence[RowFilter], span: Span) -> list[Condition]:
    keys: dict[int, Value] = {}
    others: list[Condition] = []
    for test in tests:
        if test.equal and test.column not in keys:
            keys[test.column] = test.value
        else:
            cell = Cell(row, table, test.column, span=test.span)
            others.append(Compare(test.value, "=" if test.equal else "!=", cell, span=test.span))
    return [Lookup(row, table, tuple(keys.items()), span=tests[0].span if tests else span), *others]


def read_lexicon(name: str, text: Span) -> Lexicon:
    """Lines of tab-separated fields, the first of which names the columns."""
    rows: list[tuple[str, ...]] = []
    for cells, span in read_rows(text, "\t;,", comment="%"):
        line = normalize("NFC", "\t".join(cells)).lstrip("\t")
        fields = (line[1:] if line.startswith("\\%") else line).split("\t")
        row = tuple(fields if rows else map(str.strip, fields))
        if rows and len(row) != len(rows[0]):
            message = f"this line has {len(row)} fields, but the lexicon's first line names {len(rows[0])}"
            raise error("G020", message, span, "separate the fields with single tabs")
        if not rows and len(set(row)) < len(row):
            raise error("G020", "two columns of this lexicon have the same name", span, "rename one")
        rows.append(row)
    if len(rows) < 2:
        hint = "give a line that names the columns, then a line for each entry"
        raise error("G020", f"the lexicon `{name}` has no entries", text, hint)
    return Lexicon(Table(name, rows[0], tuple(dict.fromkeys(rows[1:])), text))
