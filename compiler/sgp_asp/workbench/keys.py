"""The value of a key for one match."""

import re
from collections.abc import Iterator, Mapping
from math import ceil, floor, isfinite
from typing import assert_never

from sgp_asp.graphs.graph import BASIC, Graph
from sgp_asp.graphs.multigraph.features import as_number
from sgp_asp.graphs.multigraph.graph import METADATA, POSITION
from sgp_asp.graphs.multigraph.labels import Scheme, short_spelling
from sgp_asp.ir import keys
from sgp_asp.ir.values import AttributeOf, Cell, LabelOf, Reading, evaluate


class NoValue(Exception):
    """A key cannot be worked out for a match. The caller knows the sentence."""

    def __init__(self, key: keys.Key, reason: str, hint: str) -> None:
        super().__init__(f"`{key.span.text}` {reason}")
        self.hint = hint


class KeyReader:
    """Reads keys in one graph. `layers` are those of the named edges; `scheme` spells labels, if they have parts."""

    def __init__(self, graph: Graph, layers: Mapping[str, str], scheme: Scheme | None) -> None:
        self._graph, self._scheme = graph, scheme
        self._edges = {name: list(graph.edges(layer)) for name, layer in layers.items()}

    def value(self, key: keys.Key, bound: Mapping[str, int]) -> str | None:
        match key:
            case keys.FirstOf(values):
                for value in values:
                    if (text := evaluate(value, lambda reading: self._read(reading, bound))) is not None:
                        return self._spelled(text) if isinstance(value, LabelOf) else text
                return None
            case keys.Metadata(name):
                return self._graph.column(METADATA + name)[0]
            case keys.Whether():
                raise TypeError("only the matcher can tell whether a condition holds")
            case keys.WordOrder(nodes):
                placed = [name for name in nodes if self._has_position(bound[name])]
                return " << ".join(sorted(placed, key=bound.__getitem__)) or None
            case keys.RelationKey(head, dependent, both_ways):
                labels = self._labels(bound[head], bound[dependent])
                labels += [f"-{label}" for label in self._labels(bound[dependent], bound[head]) if both_ways]
                return "__multi__" if len(labels) > 1 else labels[0] if labels else "__none__"
            case keys.Gap(left, right, signed):
                gap = bound[right] - bound[left]
                placed_both = self._has_position(bound[left]) and self._has_position(bound[right])
                return str(gap if signed else abs(gap)) if placed_both else None
            case keys.Interval(source):
                return _interval(key, self.value(source, bound))
            case keys.Piece(source):
                return None if (text := self.value(source, bound)) is None else _piece(key, text)
            case keys.Sum(left_key, sign, right_key):
                return str(self._whole(left_key, bound) + sign * self._whole(right_key, bound))
            case keys.Several():
                texts = [self.value(part, bound) for part in _flattened(key)]
                if len(texts) == 1:
                    return texts[0]
                return f"({','.join('__undefined__' if text is None else text for text in texts)})"
        assert_never(key)

    def _read(self, reading: Reading, bound: Mapping[str, int]) -> str | None:
        match reading:
            case AttributeOf():
                node = bound[reading.node]
                return None if node < 0 else self._graph.column(reading.attribute)[node]
            case LabelOf():
                edge = bound[reading.edge]
                return None if edge < 0 else self._edges[reading.edge][edge][2]
            case Cell():
                raise TypeError("a search has no tables")
        assert_never(reading)

    def _spelled(self, label: str) -> str:
        return (self._scheme and short_spelling(self._scheme, label)) or label

    def _has_position(self, node: int) -> bool:
        return self._graph.column(POSITION)[node] is not None

    def _labels(self, head: int, dependent: int) -> list[str]:
        return [self._spelled(edge[2]) for edge in self._graph.edges(BASIC) if edge[:2] == (head, dependent)]

    def _whole(self, key: keys.Key, bound: Mapping[str, int]) -> int:
        text = self.value(key, bound)
        if text is None or not re.fullmatch(r"[-+]?[0-9]{1,100}", text):
            raise NoValue(key, _not_a("whole number", text), "`+` and `-` are for measures, such as `proj_size(X)`")
        return int(text)


def _not_a(kind: str, text: str | None) -> str:
    return "has no value" if text is None else f"meets `{text}`, which is no {kind}"


def _flattened(key: keys.Key) -> Iterator[keys.Key]:
    if isinstance(key, keys.Several):
        for part in key.parts:
            yield from _flattened(part)
    else:
        yield key


def _piece(key: keys.Piece, text: str) -> str:
    pieces = text.split(key.separator)
    if key.index >= len(pieces):
        raise NoValue(key, f"finds no such piece in `{text}`", "pieces are counted from 0")
    return pieces[key.index]


def _interval(key: keys.Interval, text: str | None) -> str:
    """Intervals start at `least`, else end at `most`, else start at 0."""
    if text is None or as_number(text) is None or not isfinite(float(text) / key.width):
        raise NoValue(key, _not_a("number", text), "ask for the feature in the pattern, as in `X [Duration]`")
    number, width, least, most = float(text), key.width, key.least, key.most
    if least is not None and number < least:
        return f"]-∞, {least:g}["
    if most is not None and number >= most:
        return f"[{most:g}, +∞["
    if least is None and most is not None:
        steps = ceil((most - number) / width)
        return f"[{most - steps * width:g}, {most - (steps - 1) * width:g}["
    start = least or 0.0
    steps = floor((number - start) / width)
    end = start + (steps + 1) * width
    return f"[{start + steps * width:g}, {end if most is None else min(end, most):g}["
