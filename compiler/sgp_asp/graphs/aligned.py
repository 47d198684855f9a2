"""Two versions of one sentence as a single graph."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from difflib import SequenceMatcher

from sgp_asp.graphs.graph import Graph
from sgp_asp.graphs.tree_columns import EMPTY
from sgp_asp.treebank.rows import Row

ALIGNED = "aligned"
"""The layer of edges from each word to its counterpart in the other tree, both ways."""

SIDE = "side"
"""The attribute that tells which tree a word is in: "0" or "1"."""


class AlignedTrees(Graph):
    """The words of the second tree are numbered on from those of the first. It is written as the first."""

    __slots__ = ("_counterparts", "_first", "_offset", "_second")

    def __init__(self, first: Graph, second: Graph) -> None:
        self._first = first
        self._second = second
        self._offset = len(first.nodes())
        self._counterparts = {other + self._offset: own for own, other in _pairs(first, second)}

    def in_first(self, node: int) -> int:
        """The word itself or its counterpart, whichever is in the first tree; -1 if there is none."""
        return node if node <= self._offset else self._counterparts.get(node, -1)

    def _home(self, node: int) -> tuple[Graph, int]:
        return (self._first, node) if node <= self._offset else (self._second, node - self._offset)

    def nodes(self) -> range:
        return range(1, self._offset + len(self._second.nodes()) + 1)

    def column(self, attribute: str) -> Sequence[str | None]:
        if attribute == SIDE:
            return ["0"] * (self._offset + 1) + ["1"] * len(self._second.nodes())
        return [*self._first.column(attribute), *self._second.column(attribute)[1:]]

    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        if layer == ALIGNED:
            return [(*ends, ALIGNED) for pair in self._counterparts.items() for ends in (pair, pair[::-1])]
        shift = self._offset
        moved = ((head + shift, word + shift, label) for head, word, label in self._second.edges(layer))
        return [*self._first.edges(layer), *moved]

    def set(self, node: int, attribute: str, value: str | None) -> None:
        tree, word = self._home(node)
        tree.set(word, attribute, value)

    def node_id(self, node: int) -> str:
        tree, word = self._home(node)
        return tree.node_id(word)

    def snapshot(self) -> dict[Hashable, Row]:
        return self._first.snapshot()

    def text(self) -> str:
        return self._first.text()

    def coverage(self) -> tuple[int, int]:
        return self._first.coverage()


def _empty_nodes(tree: Graph) -> dict[str, int]:
    return {tree.node_id(node): node for node, empty in enumerate(tree.column(EMPTY)) if empty}


def _pairs(first: Graph, second: Graph) -> Iterator[tuple[int, int]]:
    """Words go by position if there are equally many, since a conversion may change forms; else by their forms.

    Empty nodes go by their IDs.
    """
    empty, other_empty = _empty_nodes(first), _empty_nodes(second)
    yield from ((node, other_empty[name]) for name, node in empty.items() if name in other_empty)
    count, other_count = len(first.nodes()) - len(empty), len(second.nodes()) - len(other_empty)
    if count == other_count:
        yield from ((word, word) for word in range(1, count + 1))
        return
    forms = (first.column("form")[1 : count + 1], second.column("form")[1 : other_count + 1])
    for left, right, length in SequenceMatcher(None, *forms, autojunk=False).get_matching_blocks():
        yield from ((left + step, right + step) for step in range(1, length + 1))
