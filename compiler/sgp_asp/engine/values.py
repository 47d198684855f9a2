"""Reading a value for one match, on any graph.

A reader is compiled once per action, since a rule set runs it for millions of matches.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import assert_never

from sgp_asp.graphs.graph import Graph
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Joined, LabelOf, Text, Value

Match = Sequence[int]
"""As the matcher gives it: the index of the pattern, then what each of its names stands for, or -1."""

Slots = Mapping[str, int]
Reader = Callable[[Graph, Match], str | None]
LabelReader = Callable[[Graph, int], str | None]

_REMEMBERED_TEXTS = 16_384


def slots_of(pattern: Pattern) -> dict[str, int]:
    """Where in a match each name is."""
    return {name: slot for slot, name in enumerate(pattern.names, 1)}


def reader(value: Value, slots: Slots, label_of: LabelReader | None = None) -> Reader:
    """What `ir.values.evaluate` gives for a match. `label_of` tells the label of a named edge from its binding."""
    match value:
        case Text(text):
            return lambda graph, match: text
        case AttributeOf(node, attribute):
            slot = slots[node]
            return lambda graph, match: graph.column(attribute)[match[slot]] if match[slot] >= 0 else None
        case Cell(row, table, column):
            slot = slots[row]
            return lambda graph, match: table.rows[match[slot]][column] if match[slot] >= 0 else None
        case LabelOf(edge):
            assert label_of is not None
            slot = slots[edge]
            return lambda graph, match: label_of(graph, match[slot]) if match[slot] != -1 else None
        case Derived(source, function):
            read, apply = reader(source, slots, label_of), lru_cache(_REMEMBERED_TEXTS)(function.apply)
            return lambda graph, match: None if (text := read(graph, match)) is None else apply(text)
        case Joined(parts):
            return _joined([reader(part, slots, label_of) for part in parts])
        case _:
            assert_never(value)


def _joined(parts: Sequence[Reader]) -> Reader:
    def read(graph: Graph, match: Match) -> str | None:
        whole = ""
        for part in parts:
            text = part(graph, match)
            if text is None:
                return None
            whole += text
        return whole

    return read
