"""Splitting a word of a token graph, and joining words in a multiword token."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate

from sgp_asp.graphs.tokens import enhanced
from sgp_asp.graphs.tokens.compat_writing import NO_SPACE
from sgp_asp.graphs.tokens.graph import ANNOTATION, COLUMNS, TokenGraph
from sgp_asp.treebank.sentence import ID


def _without_spacing(misc: str) -> list[str]:
    return [item for item in misc.split("|") if item != "_" and not item.startswith("SpaceAfter=")]


def join(graph: TokenGraph, first: int, last: int) -> bool:
    """Add a multiword token. Gives False, and does nothing, if the range is none or overlaps another."""
    ids, forms, miscs = graph.column("id"), graph.column("form"), graph.column("misc")
    if "." in ids[first] or "." in ids[last] or first >= last:
        return False
    start, end = int(ids[first]), int(ids[last])
    ranges = [_range(line) for lines in graph.between.values() for line in lines if len(line) > 1]
    if any(start <= other_end and other_start <= end for other_start, other_end in ranges):
        return (start, end) in ranges
    words = [node for node in range(first, last + 1) if "." not in ids[node]]
    line = [f"{start}-{end}", "".join(forms[node] for node in words), *"_" * 7]
    line.append(NO_SPACE if NO_SPACE in miscs[last] else "_")
    graph.between.setdefault(first, []).append(line[: graph.width])
    for node in words:
        graph.set(node, "misc", "|".join(_without_spacing(miscs[node])) or "_")
    return True


def _range(line: Sequence[str]) -> tuple[int, int]:
    start, _, end = line[ID].partition("-")
    return int(start), int(end)


def split(graph: TokenGraph, pieces_of: Mapping[int, Sequence[str]]) -> list[int]:
    """Make one word of each piece of these nodes, unless they are empty nodes. Gives every old node's new number."""
    ids = graph.column("id")
    extra = {node: len(pieces) - 1 for node, pieces in sorted(pieces_of.items()) if "." not in ids[node]}
    _renumber(graph, {int(ids[node]): count for node, count in extra.items()})
    numbers = _make_room(graph, extra)
    for node in extra:
        _fill(graph, numbers[node], pieces_of[node])
    return numbers


def _fill(graph: TokenGraph, node: int, pieces: Sequence[str]) -> None:
    word_id, misc = graph.node_id(node), graph.column("misc")[node]
    graph.set(node, "form", pieces[0])
    graph.set(node, "misc", "|".join(sorted({*_without_spacing(misc), NO_SPACE})))
    for offset, piece in enumerate(pieces[1:], 1):
        spacing = NO_SPACE if offset < len(pieces) - 1 or NO_SPACE in misc else "_"
        fields = str(int(word_id) + offset), piece, "_", "_", "_", "_", word_id, "dep", "_", spacing
        for attribute, value in zip(COLUMNS, fields, strict=True):
            graph.set(node + offset, attribute, value)


def _renumber(graph: TokenGraph, extra: Mapping[int, int]) -> None:
    """Move every ID, wherever it is written. `extra` says, in word order, how many new words follow each word."""
    words, totals = list(extra), list(accumulate(extra.values(), initial=0))

    def new_number(word: int, after_pieces: bool) -> int:
        return word + totals[bisect_left(words, word + after_pieces)]

    def moved(text: str) -> str:
        if not enhanced.HEAD_ID.fullmatch(text):
            return text
        whole, dot, part = text.partition(".")
        number = new_number(int(whole), part not in ("", "0"))
        return text if number == int(whole) else type(text)(f"{number}{dot}{part}")

    def moved_deps(text: str) -> str:
        items = (item.partition(":") for item in text.split("|"))
        return text and "|".join(moved(head) + colon + label for head, colon, label in items)

    for node, edges in enumerate(graph.enhanced_edges()):
        graph.set_enhanced(node, tuple((head and moved(head), label) for head, label in edges))
    graph.column("position")  # It goes by the input's IDs.
    for attribute, move in ("id", moved), ("head", moved), ("deps", moved_deps):
        graph.columns[attribute][:] = map(move, graph.columns[attribute])
    for line in (line for lines in graph.between.values() for line in lines if len(line) > 1):
        start, end = _range(line)
        line[ID] = f"{new_number(start, False)}-{new_number(end, True)}"


def _make_room(graph: TokenGraph, extra: Mapping[int, int]) -> list[int]:
    """Put blank nodes after the given ones. Gives the new number of every old node, and of the sentence's end."""
    numbers = list(accumulate((1 + extra.get(node, 0) for node in range(len(graph.keys))), initial=0))
    graph.columns.pop("slot", None)
    columns = {attribute: graph.columns[attribute] for attribute in (*COLUMNS, *graph.columns)}
    keys = graph.keys = list(graph.keys)
    for node, count in reversed(list(extra.items())):
        after = slice(node + 1, node + 1)
        for attribute, values in columns.items():
            values[after] = [values[node] if attribute.startswith(ANNOTATION) else ""] * count
        graph.enhanced_edges()[after] = [()] * count
        keys[after] = range(len(keys), len(keys) + count)
    graph.between = {numbers[node]: lines for node, lines in graph.between.items()}
    return numbers
