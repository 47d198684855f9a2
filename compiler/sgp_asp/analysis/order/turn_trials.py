"""Running rules that apply in turn, and seeing what one does to another."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, cast

from sgp_asp.analysis.order.writes import Profile
from sgp_asp.engine.edits import reader, slots_of
from sgp_asp.engine.in_turn import InTurnRunner
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.work import Work
from sgp_asp.ir.items import EditPairs, key_of
from sgp_asp.ir.token_actions import EditEnhanced, FirstMatchOnly, OpenEdge, SplitWord
from sgp_asp.ir.values import Text
from sgp_asp.treebank.tokens import ANNOTATION, COLUMNS, TokenGraph

Matches = dict[tuple[int, ...], tuple[str | None, ...]]
"""The words of each match, by their lasting keys, and the values that the rule would write."""

OVERWRITTEN = "D021"


class Place(NamedTuple):
    """An attribute of a word; with an `item`, only that key of a list, or that enhanced edge."""

    word: int
    attribute: str
    item: Hashable = None

    def value(self, graph: TokenGraph) -> str:
        node = graph.keys.index(self.word)
        if isinstance(self.item, tuple):
            return f"{self.item[0]}||{self.item[1]}" if self.item in graph.enhanced_edges()[node] else "_"
        text = graph.column(self.attribute)[node]
        items = (item for item in text.split("|") if self.item in (None, key_of(item)))
        return "|".join(sorted(filter(None, items))) or "_"

    @property
    def name(self) -> str:
        column = self.attribute.upper() if self.attribute in COLUMNS else self.attribute.removeprefix(ANNOTATION)
        return f"{self.item} in {column}" if isinstance(self.item, str) else column


def graph_of(work: Work) -> TokenGraph:
    return cast(TokenGraph, work.graph)


class Turn:
    """One rule, compiled when it is first needed."""

    def __init__(self, profile: Profile) -> None:
        self.profile, self.rule = profile, profile.rule
        self._slots = slots_of(self.rule.pattern)
        values = [
            value
            for action in self.rule.actions
            for value in (action.pieces if isinstance(action, SplitWord) else [getattr(action, "value", None)])
        ]
        self._readers = [reader(value, self._slots) for value in values if value and not isinstance(value, Text)]

    @cached_property
    def run(self) -> InTurnRunner:
        return InTurnRunner([self.rule])

    @cached_property
    def _matcher(self) -> RuleMatcher:
        return RuleMatcher([self.rule])

    def matches(self, works: Sequence[Work]) -> list[Matches]:
        found = self._matcher.matches(works)
        return [self.read(graph_of(work), matches) for work, matches in zip(works, found, strict=True)]

    def read(self, graph: TokenGraph, matches: Sequence[Sequence[int]]) -> Matches:
        return {
            tuple(graph.keys[node] for node in match[1:]): tuple(read(graph, match) for read in self._readers)
            for match in matches
        }

    def places(self, graph: TokenGraph, matches: Matches) -> list[Place]:
        """Where the rule is about to write. Enhanced edges are left out: `edges` tells those afterwards."""
        chosen = list(matches)[: 1 if FirstMatchOnly() in self.rule.actions else None]
        return list(dict.fromkeys(place for words in chosen for place in self._places(graph, words)))

    def _places(self, graph: TokenGraph, words: tuple[int, ...]) -> Iterator[Place]:
        word_of = {self.profile.side + name: words[slot - 1] for name, slot in self._slots.items()}
        for put in self.profile.puts:
            word, action = word_of.get(put.cell[0], graph.keys[1]), put.action
            if isinstance(action, EditPairs):
                text = reader(action.value, self._slots)(graph, [0, *map(graph.keys.index, words)]) or ""
                yield from (Place(word, action.attribute, key_of(item)) for item in text.split("|"))
            elif not isinstance(action, OpenEdge | EditEnhanced) and word_of.get(put.head or "") != word:
                yield Place(word, put.cell[1])

    def edges(self, graph: TokenGraph) -> dict[Place, None]:
        """The finished enhanced edges, if the rule works on them."""
        every = zip(graph.keys, graph.enhanced_edges(), strict=True) if self.profile.writes("edom") else ()
        return {Place(word, "deps", edge): None for word, edges in every for edge in edges if None not in edge}


def difference(kind: str, before: Matches, after: Matches) -> tuple[int, ...] | None:
    """A match that was fed, blocked or changed."""
    if kind == "feeds":
        return next((words for words in after if words not in before), None)
    if kind == "blocks":
        return next((words for words in before if words not in after), None)
    return next((words for words in before if after.get(words, before[words]) != before[words]), None)
