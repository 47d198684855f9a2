"""Which words of a batch fit a description, kept up to date while rules edit them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import accumulate, chain, compress, count, repeat
from typing import assert_never

from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.ir.descriptions import AllOf, AnyOf, Description, Equals, Has, OneOf, Unlike, ValueTest
from sgp_asp.ir.memo import Memo, acceptor
from sgp_asp.ir.patterns import Word

_REMEMBERED_VALUES = 50_000
_SCANS_WORTH_A_TABLE = 2
_FEW_VALUES = ("upos", "xpos", "deprel")


Acceptors = Memo[ValueTest, Callable[[str], bool]]
"""The quick form of each test, which keeps its answers from batch to batch."""


def acceptors() -> Acceptors:
    return Memo(partial(acceptor, limit=_REMEMBERED_VALUES))


class WordIndex:
    """Words are numbered through the batch: node n of a graph is `start[graph] + n`."""

    def __init__(self, graphs: Sequence[TokenGraph], tests: Acceptors) -> None:
        self._graphs = graphs
        self._passes = tests.__getitem__
        sizes = [len(graph.keys) for graph in graphs]
        self.start = dict(zip(graphs, accumulate(sizes, initial=0), strict=False))
        self.graph_of = list(chain.from_iterable(map(repeat, graphs, sizes)))
        self.words = set(range(len(self.graph_of))).difference(self.start.values())
        """Those that are still in play."""
        self.mean_length = len(self.graph_of) // max(len(graphs), 1)
        self._retired = False
        self._columns: dict[str, list[str]] = {}
        self._heads: list[int] | None = None
        self._holders: dict[str, defaultdict[str, set[int]]] = {}
        """For attributes that are asked for often, the words that have each value."""
        self._scans: Counter[str] = Counter()

    def column(self, attribute: str) -> list[str]:
        if attribute not in self._columns:
            self._columns[attribute] = list(chain.from_iterable([graph.column(attribute) for graph in self._graphs]))
        return self._columns[attribute]

    def fitting(self, description: Description, among: Collection[int] | None = None) -> Collection[int]:
        """The words that fit, of all that are still in play or of those `among`."""
        match description:
            case Has(attribute, test):
                if among is None:
                    return self._having(attribute, test)
                return list(compress(among, map(self._passes(test), self._values(attribute, among))))
            case Unlike(part):
                return set(self.words if among is None else among).difference(self.fitting(part, among))
            case AnyOf(parts):
                return set[int]().union(*(self.fitting(part, among) for part in parts))
            case AllOf(parts):
                for part in sorted(parts, key=cost):
                    among = self.fitting(part, among)
                    if not among:
                        break
                return self.words if among is None else among
            case _:
                assert_never(description)

    def _values(self, attribute: str, words: Collection[int]) -> Iterable[str]:
        if attribute in self._columns or len(words) > len(self._graphs):
            return map(self.column(attribute).__getitem__, words)
        graph_of, start = self.graph_of, self.start
        return [(graph := graph_of[word]).column(attribute)[word - start[graph]] for word in words]

    def _having(self, attribute: str, test: ValueTest) -> set[int]:
        passes, column = self._passes(test), self.column(attribute)
        if attribute not in self._holders:
            self._scans[attribute] += 1
            if self._scans[attribute] <= _SCANS_WORTH_A_TABLE and attribute not in _FEW_VALUES:
                return self.words.intersection(compress(count(), map(passes, column)))
            self._holders[attribute] = holders = defaultdict[str, set[int]](set)
            for word in self.words:
                holders[column[word]].add(word)
        holders = self._holders[attribute]
        found = set[int]().union(*compress(holders.values(), map(passes, holders)))
        return found & self.words if self._retired else found

    def lone_matches(self, word: Word) -> list[tuple[TokenGraph, list[int]]]:
        """What the matcher would give for a pattern of this one word."""
        graph_of, start = self.graph_of, self.start
        return [(graph := graph_of[it], [0, it - start[graph]]) for it in sorted(self.fitting(word.description))]

    def sentence_mates(self, words: Iterable[int]) -> list[int]:
        """All the words of the graphs that these are in."""
        graphs, start = set(map(self.graph_of.__getitem__, words)), self.start
        return list(chain.from_iterable(range(start[it] + 1, start[it] + len(it.keys)) for it in graphs))

    def heads(self) -> list[int]:
        """The head of each word; a number that is no word's if it has none."""
        if self._heads is None:
            self._heads = []
            for graph, start in self.start.items():
                self._heads += map(start.__add__, graph.nodes_of(graph.columns["head"]))
        return self._heads

    def enhanced_heads(self, word: int) -> list[int]:
        graph = self.graph_of[word]
        start = self.start[graph]
        return [start + head for head in graph.enhanced_heads(word - start)]

    def kept(self, attributes: Iterable[str]) -> list[str]:
        """Those of the attributes whose changes the index has to hear of."""
        return [it for it in attributes if it in self._columns or (it == "head" and self._heads)]

    def refresh(self, attributes: Collection[str], nodes: Collection[tuple[TokenGraph, int]]) -> None:
        """Take note that the attributes of these nodes may have changed."""
        if "head" in attributes and self._heads:
            for graph, node in nodes:
                start = self.start[graph]
                self._heads[start + node] = start + graph.nodes_of([graph.columns["head"][node]])[0]
        for attribute in self._columns.keys() & attributes:
            self._refresh(attribute, nodes)

    def _refresh(self, attribute: str, nodes: Collection[tuple[TokenGraph, int]]) -> None:
        column, holders = self._columns[attribute], self._holders.get(attribute)
        if 3 * len(nodes) > len(column):
            del self._columns[attribute]
            self._holders.pop(attribute, None)
            self._scans[attribute] = 0
            return
        start = self.start
        for graph, node in nodes:
            word, value = start[graph] + node, graph.columns[attribute][node]
            if holders is not None:
                holders[column[word]].discard(word)
                holders[value].add(word)
            column[word] = value

    def retire(self, graphs: Iterable[TokenGraph]) -> None:
        """Take the words of these graphs out of play."""
        for graph in graphs:
            self.words.difference_update(range(self.start[graph], self.start[graph] + len(graph.keys)))
        self._retired = True


def cost(description: Description) -> int:
    """Tests that are quick and leave few words come first, so that regexes see few values."""
    if not isinstance(description, Has) or description.attribute == "position":
        return 3
    if description.attribute in _FEW_VALUES:
        return 0
    return 1 if isinstance(description.test, Equals | OneOf) else 2
