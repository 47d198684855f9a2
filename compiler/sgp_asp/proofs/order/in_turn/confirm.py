"""Running one rule at a time with the engine, and comparing the matches and values before and after it."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, cast

from sgp_asp.diagnostics import Span
from sgp_asp.engine.in_turn import InTurnRunner
from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.values import reader, slots_of
from sgp_asp.graphs.tokens.enhanced import spell
from sgp_asp.graphs.tokens.graph import ANNOTATION, COLUMNS, TokenGraph
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.tokens import EditEnhanced, EditPairs, FirstMatchOnly, OpenEdge, SplitWord, key_of
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Text
from sgp_asp.proofs.findings import Effect
from sgp_asp.proofs.order.rule_summary import RuleSummary
from sgp_asp.proofs.order.wording import actions_span

Matches = dict[tuple[int, ...], tuple[str | None, ...]]
"""The words of each match, by their lasting keys, and the values that the rule would write."""

_OVERWRITTEN = "D021"


class TokenField(NamedTuple):
    """An attribute of a word; with an `item`, only that key of a list, or that enhanced edge."""

    word: int
    attribute: str
    item: Hashable = None

    def value(self, graph: TokenGraph) -> str:
        node = graph.keys.index(self.word)
        if isinstance(self.item, tuple):
            return f"{self.item[0]}||{self.item[1]}" if self.item in graph.enhanced_edges()[node] else "_"
        if self.attribute == "edom":
            return spell(graph.enhanced_edges()[node])
        text = graph.column(self.attribute)[node]
        items = (item for item in text.split("|") if self.item in (None, key_of(item)))
        return "|".join(sorted(filter(None, items))) or "_"

    @property
    def name(self) -> str:
        if self.attribute == "edom":
            return "the enhanced edges"
        column = self.attribute.upper() if self.attribute in COLUMNS else self.attribute.removeprefix(ANNOTATION)
        return f"{self.item} in {column}" if isinstance(self.item, str) else column


class Changes(NamedTuple):
    """What a rule left in the places where it wrote, and the action for each place whose value it changed."""

    values: dict[TokenField, str]
    changed: dict[TokenField, Span]


def graph_of(work: Work) -> TokenGraph:
    return cast(TokenGraph, work.graph)


class Turn:
    """One rule, compiled when it is first needed."""

    def __init__(self, summary: RuleSummary) -> None:
        self.summary, self.rule = summary, summary.rule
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

    def apply(self, works: Sequence[Work], matches: Sequence[Matches]) -> list[Changes]:
        """Run the rule on sentences in which it has these matches."""
        graphs = list(map(graph_of, works))
        places = list(map(self._places, graphs, matches))
        old = [{place: place.value(graph) for place in each} for graph, each in zip(graphs, places, strict=True)]
        edges = list(map(self._edges, graphs))
        self.run(works)
        return list(map(self._writes, graphs, places, old, edges))

    def _writes(
        self,
        graph: TokenGraph,
        places: dict[TokenField, Span],
        old: dict[TokenField, str],
        edges: dict[TokenField, Span],
    ) -> Changes:
        now = self._edges(graph)
        places = places | {place: span for place, span in now.items() if place not in edges}
        values = {place: place.value(graph) for place in places}
        changed = {place: span for place, span in places.items() if values[place] != old.get(place)}
        return Changes(values, changed | {place: span for place, span in edges.items() if place not in now})

    def _places(self, graph: TokenGraph, matches: Matches) -> dict[TokenField, Span]:
        """Where the rule is about to write. Enhanced edges are left out: `_edges` tells those afterwards."""
        chosen = list(matches)[: 1 if FirstMatchOnly() in self.rule.actions else None]
        return {place: action.span for words in chosen for place, action in self._targets(graph, words)}

    def _targets(self, graph: TokenGraph, words: tuple[int, ...]) -> Iterator[tuple[TokenField, Action]]:
        word_of = {self.summary.side + name: words[slot - 1] for name, slot in self._slots.items()}
        for put in self.summary.puts:
            word, action = word_of.get(put.cell[0], graph.keys[1]), put.action
            if isinstance(action, EditPairs):
                text = reader(action.value, self._slots)(graph, [0, *map(graph.keys.index, words)]) or ""
                yield from ((TokenField(word, action.attribute, key_of(item)), action) for item in text.split("|"))
            elif isinstance(action, EditEnhanced) and (action.operation, action.value) == ("label", Text("")):
                yield TokenField(word, "edom"), action
            elif not isinstance(action, OpenEdge | EditEnhanced) and word_of.get(put.head or "") != word:
                yield TokenField(word, put.cell[1]), action

    def span_of(self, place: TokenField) -> Span:
        """The last action that can write there."""
        attribute = "edom" if isinstance(place.item, tuple) else place.attribute
        spans = [put.action.span for put in self.summary.puts if put.cell[1] == attribute]
        return spans[-1] if spans else actions_span(self.rule)

    def _edges(self, graph: TokenGraph) -> dict[TokenField, Span]:
        """The finished enhanced edges, if the rule works on them."""
        every = zip(graph.keys, graph.enhanced_edges(), strict=True) if self.summary.writes("edom") else ()
        places = [TokenField(word, "deps", edge) for word, edges in every for edge in edges if None not in edge]
        return dict.fromkeys(places, self.span_of(places[0])) if places else {}


def overwritten_word(rule: Rule, work: Work) -> Effect | None:
    """What the engine said if two matches of the rule wrote different values to one place."""
    for warning in work.warnings:
        if warning.code == _OVERWRITTEN:
            text = warning.message.partition(f"{rule.title} ")[2]
            word = text.rpartition(" of word ")[2].partition(" ")[0]
            return Effect(rule.number, int(word) if word.isdigit() else 1, text, actions_span(rule))
    return None


def difference(kind: str, before: Matches, after: Matches) -> tuple[int, ...] | None:
    """A match that was fed, blocked or changed."""
    if kind == "feeds":
        return next((words for words in after if words not in before), None)
    if kind == "blocks":
        return next((words for words in before if words not in after), None)
    return next((words for words in before if after.get(words, before[words]) != before[words]), None)
