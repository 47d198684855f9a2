"""Telling without a search that two matches write the same, because they compute it alike from the same words.

`{}=w => {upos:$new}=w where tags($w.xpos, $new)` cannot disagree with itself on a word if the table has one result for
each tag. That takes one pass over the table, whereas the solver would pair its rows.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import assert_never

from sgp_asp.ir.patterns import Lookup
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Table, Text, Value, readings
from sgp_asp.proofs.conflicts.skeletons import Skeleton


def lookups_of(row: str, skeleton: Skeleton) -> list[tuple[int, Value]]:
    """The columns and values by which every match finds a row."""
    return [key for part in skeleton.rest if isinstance(part, Lookup) and part.row == row for key in part.keys]


def meaning(value: Value, skeleton: Skeleton, word: Callable[[str], Hashable], seen: tuple[str, ...] = ()) -> Hashable:
    """Equal meanings are equal texts. `word` gives the word of a variable, and `seen` the rows on the way here."""
    match value:
        case Text(text):
            return text
        case AttributeOf(node, attribute):
            return word(node), attribute
        case Derived(source, function):
            return function, meaning(source, skeleton, word, seen)
        case Joined(parts):
            return Joined, *(meaning(part, skeleton, word, seen) for part in parts)
        case Cell(row, table, column) if row not in seen:
            keys = [key for key in lookups_of(row, skeleton) if _is_known(key[1], skeleton)]
            if not _determines(table, tuple(at for at, _ in keys), column):
                return object()
            return table, column, *((at, meaning(key, skeleton, word, (*seen, row))) for at, key in keys)
        case Cell() | LabelOf():
            return object()
        case _:
            assert_never(value)


def _is_known(value: Value, skeleton: Skeleton) -> bool:
    return all(not isinstance(read, AttributeOf) or read.node in skeleton.indexes for read in readings(value))


@lru_cache(maxsize=1024)
def _determines(table: Table, keys: tuple[int, ...], column: int) -> bool:
    results: dict[tuple[str, ...], str] = {}
    return all(results.setdefault(tuple(row[key] for key in keys), row[column]) == row[column] for row in table.rows)
