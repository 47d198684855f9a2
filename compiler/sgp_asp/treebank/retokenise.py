"""Splitting a word of a token graph, and joining words in a multiword token."""

from collections.abc import Sequence

from sgp_asp.treebank import enhanced
from sgp_asp.treebank.normalised import NO_SPACE
from sgp_asp.treebank.sentence import ID
from sgp_asp.treebank.tokens import ANNOTATION, COLUMNS, TokenGraph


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


def split(graph: TokenGraph, node: int, pieces: Sequence[str]) -> int:
    """Make one word of each piece, and give the number of new nodes. An empty node is not split."""
    word_id, misc = graph.node_id(node), graph.column("misc")[node]
    if "." in word_id:
        return 0
    count = len(pieces) - 1
    _renumber(graph, int(word_id), count)
    _make_room(graph, node, count)
    graph.set(node, "form", pieces[0])
    graph.set(node, "misc", "|".join(sorted({*_without_spacing(misc), NO_SPACE})))
    for offset, piece in enumerate(pieces[1:], 1):
        spacing = NO_SPACE if offset < count or NO_SPACE in misc else "_"
        fields = str(int(word_id) + offset), piece, "_", "_", "_", "_", word_id, "dep", "_", spacing
        for attribute, value in zip(COLUMNS, fields, strict=True):
            graph.set(node + offset, attribute, value)
    return count


def _renumber(graph: TokenGraph, word: int, count: int) -> None:
    """Move every ID after `word` up by `count`, wherever it is written."""

    def moved(text: str) -> str:
        whole, dot, part = text.partition(".")
        if not enhanced.HEAD_ID.fullmatch(text) or (int(whole), int(part or 0)) <= (word, 0):
            return text
        return type(text)(f"{int(whole) + count}{dot}{part}")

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
        line[ID] = f"{start + count if start > word else start}-{end + count if end >= word else end}"


def _make_room(graph: TokenGraph, node: int, count: int) -> None:
    after = slice(node + 1, node + 1)
    graph.columns.pop("slot", None)
    for attribute, values in graph.columns.items():
        values[after] = [values[node] if attribute.startswith(ANNOTATION) else ""] * count
    graph.enhanced_edges()[after] = [()] * count
    keys = list(graph.keys)
    keys[after] = range(len(keys), len(keys) + count)
    graph.keys = keys
    graph.between = {at + count if at > node else at: lines for at, lines in graph.between.items()}
