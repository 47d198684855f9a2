"""The values that the comparisons and lookups of one conjunction read, gathered by variable.

All that is read from one word travels in one fact, which is cheaper than a fact and a join for each value.
"""

from functools import lru_cache
from typing import assert_never

from sgp_asp.asp.matcher.symbols import Record, Rows, View, Vocabulary
from sgp_asp.ir.descriptions import Has, OneOf
from sgp_asp.ir.patterns import Compare, Distance, Lookup
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Table, Text, Value

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}

Key = tuple[str, int]
"""A variable, and a position among the values read from it."""


class ValueJoins:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.views: dict[str, set[View]] = {}
        self.tables: dict[str, Table] = {}

    def add(self, atom: Compare | Distance | Lookup) -> None:
        for name, view in self._operands(atom):
            self.views.setdefault(name, set()).add(view)

    def of(self, name: str) -> tuple[View, ...]:
        """In a fixed order, so that rules which read the same values share their facts."""
        return tuple(sorted(self.views[name], key=_spelling))

    def record(self, name: str) -> int:
        return self._vocabulary.records(Record(self.of(name)))

    def cells(self, row: str) -> int:
        return self._vocabulary.rows(Rows(self.tables[row], self.of(row)))

    def keys(self, atom: Compare | Distance | Lookup) -> list[Key]:
        """Where to find each value that the atom reads."""
        return [(name, self.of(name).index(view)) for name, view in self._operands(atom)]

    def source(self, key: Key) -> tuple[int, int] | None:
        """The record and position that hold a value of the sentence; None for a value of a table."""
        return None if key[0] in self.tables else (self.record(key[0]), key[1])

    def lookup(self, atom: Lookup) -> tuple[int, list[Key]]:
        """The rows to join, and what their columns are joined with."""
        joined = [View(str(column)) for column, value in atom.keys if not isinstance(value, Text)]
        fixed = [View(str(column), against=("=", value.text)) for column, value in atom.keys if isinstance(value, Text)]
        return self._vocabulary.rows(Rows(atom.table, tuple(joined), tuple(fixed))), self.keys(atom)

    def implied(self, atom: Lookup) -> list[tuple[str, int]]:
        """Words whose attribute is looked up must have one of that column's values."""
        return [
            (value.node, self._vocabulary.descriptions(Has(value.attribute, _column(atom.table, column))))
            for column, value in atom.keys
            if isinstance(value, AttributeOf)
        ]

    def comparison(self, atom: Compare, terms: list[str]) -> list[str]:
        """With one side constant, the view has made the comparison already."""
        if len(terms) == 2:
            return [f" {atom.operator} ".join(terms)]
        if terms or not isinstance(atom.left, Text):
            return []
        return [] if _compared(View(""), atom.operator, atom.right).term(atom.left.text) else ["#false"]

    def _operands(self, atom: Compare | Distance | Lookup) -> list[tuple[str, View]]:
        if isinstance(atom, Distance):
            return [(node, View(atom.scale, kind="whole")) for node in (atom.left, atom.right)] if atom.scale else []
        if isinstance(atom, Lookup):
            return [self._view(value) for _, value in atom.keys if not isinstance(value, Text)]
        sides = (
            (atom.left, atom.operator, atom.right),
            (atom.right, _MIRRORED.get(atom.operator, atom.operator), atom.left),
        )
        operands = []
        for value, operator, other in sides:
            if not isinstance(value, Text):
                name, view = self._view(value)
                operands.append((name, _compared(view, operator, other)))
        return operands

    def _view(self, value: Value) -> tuple[str, View]:
        match value:
            case AttributeOf():
                return value.node, View(value.attribute)
            case LabelOf():
                return value.edge, View("label")
            case Cell():
                self.tables[value.row] = value.table
                return value.row, View(str(value.column))
            case Derived():
                name, view = self._view(value.source)
                return name, view._replace(functions=(*view.functions, value.function))
            case Text() | Joined():
                raise TypeError(f"{value} is not read from the sentence")
            case _:
                assert_never(value)


def _compared(view: View, operator: str, other: Value) -> View:
    against = (operator, other.text) if isinstance(other, Text) else None
    return view._replace(kind="text" if operator in ("=", "!=") else "number", against=against)


def _spelling(view: View) -> tuple[str, ...]:
    return view.field, view.kind, str(view.against), *map(str, view.functions)


@lru_cache(maxsize=256)
def _column(table: Table, column: int) -> OneOf:
    return OneOf(frozenset(row[column] for row in table.rows))
