"""Giving the solver only the words and edges that can take part in a match.

The index knows which words fit each description, so a pattern is handed to the matcher with numbered roles in
their place: an edge has the role as its label, and a word that is on no edge has it in the attribute `roles`.
"""

from collections.abc import Collection, Iterable, Sequence

from sgp_asp.engine.in_turn.word_index import WordIndex, cost
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.tokens.graph import TokenGraph
from sgp_asp.ir.descriptions import ANY_WORD, ANYTHING, AllOf, Equals, Has
from sgp_asp.ir.list_values import AnyItem
from sgp_asp.ir.patterns import Condition, Edge, Pattern, Word
from sgp_asp.records import replace

_ROLES = "roles"
_WORDS_PER_CANDIDATE = 4


class CandidateGraph:
    """What the matcher sees of one graph."""

    __slots__ = ("graph", "links", "roles")

    def __init__(self, graph: TokenGraph) -> None:
        self.graph = graph
        self.links: list[tuple[int, int, str]] = []
        self.roles = [""] * len(graph.keys)

    def nodes(self) -> range:
        return self.graph.nodes()

    def column(self, attribute: str) -> Sequence[str]:
        return self.roles if attribute == _ROLES else self.graph.column(attribute)

    def edges(self, layer: str) -> Iterable[tuple[int, int, str]]:
        return self.links if layer == _ROLES else self.graph.edges(layer)

    def scale(self) -> str | None:
        return self.graph.scale()


class Candidates:
    """One pattern. `pattern` is what the matcher gets, with roles whose names start with `prefix`."""

    def __init__(self, pattern: Pattern, prefix: str) -> None:
        self._words = [it for it in pattern.conditions if isinstance(it, Word)]
        self._described = sorted((it for it in self._words if it.description != ANY_WORD), key=_cheapest_test)
        plain = [it for it in pattern.conditions if isinstance(it, Edge) and it.label == ANYTHING and not it.name]
        self._edges = {f"{prefix}>{number}": edge for number, edge in enumerate(plain)}
        linked = {name for edge in plain for name in (edge.head, edge.dependent)}
        self._loose = {f"{prefix}{word.node}": word.node for word in self._words if word.node not in linked}
        conditions: list[Condition] = [
            *(Word(node, Has(_ROLES, AnyItem(Equals(role)))) for role, node in self._loose.items()),
            *(replace(edge, label=Equals(role), layer=_ROLES) for role, edge in self._edges.items()),
            *(it for it in pattern.conditions if not isinstance(it, Word) and it not in plain),
        ]
        self.pattern = replace(pattern, conditions=tuple(conditions))

    def add_to(self, parts: dict[TokenGraph, CandidateGraph], index: WordIndex) -> None:
        """Add the words and edges that can play the roles, in the graphs that have all of them."""
        fit = self._fitting(index)
        pairs = self._pairs(index, fit) if fit is not None else None
        if fit is None or pairs is None:
            return
        graph_of, start = index.graph_of, index.start
        loose = {role: fit.get(node, index.words) for role, node in self._loose.items()}
        holders = [*loose.values(), *([head for head, _ in found] for found in pairs.values())]
        graphs = set.intersection(*(set(map(graph_of.__getitem__, words)) for words in holders))
        parts.update((graph, CandidateGraph(graph)) for graph in graphs.difference(parts))
        for role, words in loose.items():
            for word in words:
                if (graph := graph_of[word]) in graphs:
                    parts[graph].roles[word - start[graph]] += f"{role}\t"
        for role, found in pairs.items():
            for head, dependent in found:
                if (graph := graph_of[head]) in graphs:
                    first = start[graph]
                    parts[graph].links.append((head - first, dependent - first, role))

    def _fitting(self, index: WordIndex) -> dict[str, set[int]] | None:
        """The words for each node that has a description, unless there is none for one of them."""
        fit: dict[str, set[int]] = {}
        for word in self._described:
            fit[word.node] = set(index.fitting(word.description, self._candidates(word, index, fit)))
            if not fit[word.node]:
                return None
        return fit

    def _candidates(self, word: Word, index: WordIndex, fit: dict[str, set[int]]) -> Collection[int] | None:
        """The words that the nodes in `fit` leave for this one, if they are so few that it pays to list them."""
        if word.node in fit or not fit:
            return fit.get(word.node)
        few = len(index.words) // _WORDS_PER_CANDIDATE
        for edge in self._edges.values():
            if edge.layer == BASIC and edge.head == word.node and 0 < len(fit.get(edge.dependent, ())) < few:
                return index.words.intersection(map(index.heads().__getitem__, fit[edge.dependent]))
        rarest = min(fit.values(), key=len)
        return index.sentence_mates(rarest) if len(rarest) * index.mean_length < few else None

    def _pairs(self, index: WordIndex, fit: dict[str, set[int]]) -> dict[str, list[tuple[int, int]]] | None:
        """For each edge, the heads and dependents that it can join. Each edge narrows the words for the others."""
        pairs: dict[str, list[tuple[int, int]]] = {}
        waiting = dict(self._edges)
        while waiting:
            role = min(waiting, key=lambda role: len(fit.get(waiting[role].dependent, index.words)))
            edge = waiting.pop(role)
            found = _edges_to(index, edge.layer, fit.get(edge.dependent, index.words), fit.get(edge.head, index.words))
            if not found:
                return None
            pairs[role] = found
            if len(self._edges) > 1:
                fit[edge.head], fit[edge.dependent] = map(set, zip(*found, strict=True))
        for role in list(pairs)[-2::-1]:
            edge = self._edges[role]
            heads, dependents = fit[edge.head], fit[edge.dependent]
            pairs[role] = [pair for pair in pairs[role] if pair[0] in heads and pair[1] in dependents]
            if not pairs[role]:
                return None
            fit[edge.head], fit[edge.dependent] = map(set, zip(*pairs[role], strict=True))
        return pairs


def _cheapest_test(word: Word) -> int:
    return min(map(cost, word.description.parts if isinstance(word.description, AllOf) else [word.description]))


def _edges_to(index: WordIndex, layer: str, dependents: Collection[int], heads: set[int]) -> list[tuple[int, int]]:
    if layer == BASIC:
        head_of = index.heads()
        return [(head, word) for word in dependents if (head := head_of[word]) in heads]
    return [(head, word) for word in dependents for head in index.enhanced_heads(word) if head in heads]
