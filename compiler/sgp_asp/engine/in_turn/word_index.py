"""Which words of a batch fit a description, kept up to date while rules edit them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from itertools import accumulate, chain, compress, repeat
from operator import itemgetter
from typing import assert_never

from sgp_asp.graphs.tokens.graph import COLUMNS, TokenGraph
from sgp_asp.ir.descriptions import AllOf, AnyOf, Description, Equals, Has, OneOf, Unlike, ValueTest
from sgp_asp.ir.memo import literals
from sgp_asp.ir.patterns import Word

_REMEMBERED_VALUES = 50_000
_SCANS_WORTH_A_TABLE = 2
_CHANGES_WORTH_FOLLOWING = 50
_WORDS_PER_VALUE = 8
_FEW_VALUES = ("upos", "xpos", "deprel")


class Verdicts:
    """What a test says of the values that it has met, which is kept from batch to batch."""

    def __init__(self, test: ValueTest) -> None:
        self._test = test
        self._literals = literals(test)
        self._met: set[str] = set()
        self._accepted: set[str] = set()

    def accepted(self, values: Iterable[str]) -> Set[str]:
        """A set that has all of these values that pass, and none that fail."""
        if self._literals is not None:
            return self._literals
        if len(self._met) > _REMEMBERED_VALUES:
            self._met, self._accepted = set(), set()
        if new := set(values) - self._met:
            self._accepted.update(self._test.accepted(new))
            self._met |= new
        return self._accepted

    def sift(self, words: Iterable[int], values: Sequence[str]) -> list[int]:
        """The words whose values pass."""
        accepted = self.accepted(values)
        return list(compress(words, map(accepted.__contains__, values))) if accepted else []


class WordIndex:
    """Words are numbered through the batch: node n of a graph is `start[graph] + n`."""

    def __init__(self, graphs: Sequence[TokenGraph], verdicts: Mapping[ValueTest, Verdicts]) -> None:
        self._graphs = graphs
        self._verdicts = verdicts
        sizes = [len(graph.keys) for graph in graphs]
        self.start = dict(zip(graphs, accumulate(sizes, initial=0), strict=False))
        self.graph_of = list(chain.from_iterable(map(repeat, graphs, sizes)))
        self.words = set(range(len(self.graph_of)))
        self.words.difference_update(self.start.values())
        """Those that are still in play."""
        self.mean_length = len(self.graph_of) // max(len(graphs), 1)
        fields = list(chain.from_iterable(graph.fields() for graph in graphs))
        self._columns = {attribute: fields[index :: len(COLUMNS)] for index, attribute in enumerate(COLUMNS)}
        self._heads: list[int] | None = None
        self._holders: dict[str, defaultdict[str, list[int]]] = {}
        """For attributes that are asked for often, the words that have each value."""
        self._scans: Counter[str] = Counter()
        self._ahead: defaultdict[str, set[TokenGraph]] = defaultdict(set)
        """For each attribute, the graphs that have yet to be told of a `rewrite`."""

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
                return self._having_among(attribute, test, among)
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

    def _having_among(self, attribute: str, test: ValueTest, words: Collection[int]) -> Collection[int]:
        holders = self._holders.get(attribute)
        if holders and _WORDS_PER_VALUE * len(holders) < len(words):
            passing = self._holders_passing(attribute, test)
            if sum(map(len, passing)) < len(words):
                return set(chain.from_iterable(passing)).intersection(words)
        return self._verdicts[test].sift(words, self._values(attribute, words))

    def _values(self, attribute: str, words: Collection[int]) -> Sequence[str]:
        if attribute in self._columns or len(words) > len(self._graphs):
            return _picked(self.column(attribute), words)
        graph_of, start = self.graph_of, self.start
        return [(graph := graph_of[word]).column(attribute)[word - start[graph]] for word in words]

    def _having(self, attribute: str, test: ValueTest) -> list[int]:
        if attribute not in self._holders:
            self._scans[attribute] += 1
            values = _picked(self.column(attribute), self.words)
            if self._scans[attribute] <= _SCANS_WORTH_A_TABLE and attribute not in _FEW_VALUES:
                return self._verdicts[test].sift(self.words, values)
            self._holders[attribute] = holders = defaultdict[str, list[int]](list)
            for word, value in zip(self.words, values, strict=True):
                holders[value].append(word)
        return list(chain.from_iterable(self._holders_passing(attribute, test)))

    def _holders_passing(self, attribute: str, test: ValueTest) -> list[list[int]]:
        holders = self._holders[attribute]
        return [holders[value] for value in holders.keys() & self._verdicts[test].accepted(holders)]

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
            self._heads = [start + head for graph, start in self.start.items() for head in graph.heads()]
        return self._heads

    def enhanced_heads(self, word: int) -> list[int]:
        graph = self.graph_of[word]
        start = self.start[graph]
        return [start + head for head in graph.enhanced_heads(word - start)]

    def kept(self, attributes: Iterable[str]) -> list[str]:
        """Those of the attributes whose changes the index has to hear of."""
        return [it for it in attributes if it in self._columns]

    def refresh(self, attributes: Collection[str], nodes: Collection[tuple[TokenGraph, int]]) -> None:
        """Take note that the attributes of these nodes may have changed."""
        if "head" in attributes and self._heads:
            for graph, node in nodes:
                start = self.start[graph]
                self._heads[start + node] = start + graph.nodes_of([graph.columns["head"][node]])[0]
        for attribute in self._columns.keys() & attributes:
            self._refresh(attribute, nodes)

    def _refresh(self, attribute: str, nodes: Collection[tuple[TokenGraph, int]]) -> None:
        words = [self.start[graph] + node for graph, node in nodes]
        self._store(attribute, words, [graph.columns[attribute][node] for graph, node in nodes])

    def rewrite(self, attribute: str, words: Collection[int], change: Callable[[str], str]) -> None:
        """Change a column in the index alone. Nothing else may read or edit the graphs until `write_back`."""
        values = _picked(self.column(attribute), words)
        self._store(attribute, words, map({old: change(old) for old in set(values)}.__getitem__, values))
        self._ahead[attribute].update(map(self.graph_of.__getitem__, words))

    def write_back(self) -> None:
        """Bring the graphs up to date with each `rewrite`."""
        for attribute, graphs in self._ahead.items():
            column, start = self._columns[attribute], self.start
            for graph in graphs:
                graph.columns[attribute], graph.edited = column[start[graph] : start[graph] + len(graph.keys)], True
        self._ahead.clear()

    def _store(self, attribute: str, words: Collection[int], values: Iterable[str]) -> None:
        column = self._columns[attribute]
        if len(words) > _CHANGES_WORTH_FOLLOWING:
            self._holders.pop(attribute, None)
            self._scans[attribute] = 0
        holders = self._holders.get(attribute)
        for word, value in zip(words, values, strict=True):
            if holders is not None and value != column[word]:
                holders[column[word]].remove(word)
                holders[value].append(word)
            column[word] = value

    def retire(self, graphs: Iterable[TokenGraph]) -> None:
        """Take the words of these graphs out of play."""
        for graph in graphs:
            self.words.difference_update(range(self.start[graph], self.start[graph] + len(graph.keys)))
        self._holders.clear()


def _picked(column: Sequence[str], words: Collection[int]) -> Sequence[str]:
    return itemgetter(*words)(column) if len(words) > 1 else [column[word] for word in words]


def cost(description: Description) -> int:
    """Tests that are quick and leave few words come first, so that regexes see few values."""
    if not isinstance(description, Has) or description.attribute == "position":
        return 3
    if description.attribute in _FEW_VALUES:
        return 0
    return 1 if isinstance(description.test, Equals | OneOf) else 2
