"""Carrying out one action of a rule on all of its matches in a batch of token graphs."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple, assert_never

from sgp_asp.engine.in_turn.warnings import Audit, Hit
from sgp_asp.engine.values import Slots, reader
from sgp_asp.graphs.tokens import enhanced, retokenise
from sgp_asp.graphs.tokens.graph import FREE, TokenGraph
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.tokens import (
    EditEnhanced,
    EditPairs,
    JoinWords,
    OpenEdge,
    SetHead,
    SplitWord,
    TokenEdit,
    annotates,
)
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Text

_REMEMBERED_RESULTS = 4096


class Rewrite(NamedTuple):
    """An action whose whole effect is to make one value of a word into another, which is not empty."""

    attribute: str
    change: Callable[[str], str]


def as_rewrite(action: TokenEdit) -> Rewrite | None:
    match action:
        case SetAttribute(_, attribute, Text(text)) if text and attribute in FREE:
            return Rewrite(attribute, lambda old: text)
        case EditPairs(_, attribute, "put" | "remove", Text(text)) if text and attribute in FREE:
            return Rewrite(attribute, lru_cache(_REMEMBERED_RESULTS)(partial(action.result, value=text)))
    return None


class Edit:
    """An action, compiled. `read` gives its value for each match, and `apply` carries it out with those values."""

    def __init__(self, rule: Rule, action: TokenEdit, slots: Slots) -> None:
        self.rule = rule
        self.action = action
        self._slots = slots
        self.apply = self._applier(action)
        if isinstance(action, SetHead | OpenEdge):
            self.slot = slots[action.dependent]
        elif not isinstance(action, JoinWords):
            self.slot = slots[action.node]
        value = action.value if isinstance(action, SetAttribute | EditPairs | EditEnhanced) else None
        self.constant = value.text if isinstance(value, Text) else None
        self._read = reader(value, slots) if value else None
        if isinstance(action, EditPairs):
            self._result = lru_cache(_REMEMBERED_RESULTS)(action.result)
        elif isinstance(action, SplitWord):
            self._pieces = [reader(piece, slots) for piece in action.pieces]

    def read(self, hits: Sequence[Hit]) -> Sequence[Any]:
        if self.constant is None and (read := self._read):
            return [read(graph, match) or "" for graph, match in hits]
        if isinstance(self.action, SplitWord):
            return [[piece(graph, match) or "" for piece in self._pieces] for graph, match in hits]
        return [self.constant or ""] * len(hits)

    def _applier(self, action: TokenEdit) -> Callable[[Sequence[Hit], Sequence[Any], Audit], None]:
        match action:
            case SetAttribute():
                return partial(self._set, action)
            case SetHead():
                return partial(self._set_head, action)
            case EditPairs():
                return partial(self._edit_pairs, action)
            case OpenEdge():
                return partial(self._open_edge, action)
            case EditEnhanced():
                return partial(self._edit_enhanced, action)
            case JoinWords():
                return partial(self._join, action)
            case SplitWord():
                return partial(self._split, action)
            case _:
                assert_never(action)

    def touched(self, hits: Sequence[Hit]) -> list[tuple[TokenGraph, int]]:
        """The nodes that the action may have changed."""
        if isinstance(self.action, JoinWords) or annotates(self.action):
            return [(graph, node) for graph in dict(hits) for node in graph.nodes()]
        slot = self.slot
        return [(graph, match[slot]) for graph, match in hits]

    def _set(self, action: SetAttribute, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        slot, attribute = self.slot, action.attribute
        for (graph, match), value in zip(hits, values, strict=True):
            if attribute == "head":
                self._move(graph, match[slot], self._head(graph, value, audit), audit)
            else:
                graph.set(match[slot], attribute, value)

    def _head(self, graph: TokenGraph, value: str, audit: Audit) -> str:
        if not enhanced.HEAD_ID.fullmatch(value):
            raise audit.error(graph, self.action, self.rule, f"`{value}` is no word's number, so it cannot be a head")
        return value

    def _move(self, graph: TokenGraph, node: int, head: str, audit: Audit) -> None:
        if graph.columns["head"][node] != head:
            audit.moved[graph, graph.keys[node]] = self.rule
        graph.set(node, "head", head)

    def _set_head(self, action: SetHead, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        slot, head_slot = self.slot, self._slots[action.head]
        for graph, match in hits:
            if match[slot] != match[head_slot]:
                self._move(graph, match[slot], graph.node_id(match[head_slot]), audit)

    def _edit_pairs(self, action: EditPairs, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        slot, attribute, result = self.slot, action.attribute, self._result
        for (graph, match), value in zip(hits, values, strict=True):
            graph.set(match[slot], attribute, result(graph.column(attribute)[match[slot]], value))

    def _open_edge(self, action: OpenEdge, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        slot, head_slot = self.slot, self._slots[action.head]
        for graph, match in hits:
            node, head = match[slot], match[head_slot]
            if node != head:
                key = enhanced.head_key(graph.columns["id"][head])
                graph.set_enhanced(node, enhanced.opened(graph.enhanced_edges()[node], key))
        audit.built(self.rule, hits, slot)

    def _edit_enhanced(self, action: EditEnhanced, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        slot, operation = self.slot, action.operation
        for (graph, match), value in zip(hits, values, strict=True):
            node = match[slot]
            if operation == "label":
                _label(graph, node, value)
            elif operation == "offer":
                _offer(graph, node, value)
            elif operation == "open":
                graph.set_enhanced(node, (*graph.enhanced_edges()[node], (self._head(graph, value, audit), None)))
            else:
                head, bars, label = value.partition("||")
                if bars and enhanced.HEAD_ID.fullmatch(head):
                    graph.set_enhanced(node, enhanced.added(graph.enhanced_edges()[node], head, label))
                else:
                    problem = f"adds no edge, since `{value}` is not HEAD||LABEL"
                    audit.warn("D024", graph, self.rule, problem, "capture a whole edge, as in edom=/(.*obj)/")
        audit.built(self.rule, hits, slot)

    def _join(self, action: JoinWords, hits: Sequence[Hit], values: Sequence[str], audit: Audit) -> None:
        for graph, match in hits:
            first, last = match[self._slots[action.first]], match[self._slots[action.last]]
            if not retokenise.join(graph, first, last):
                problem = f"cannot make a multiword token of {graph.node_id(first)} and {graph.node_id(last)}"
                audit.warn("D025", graph, self.rule, problem, "it takes words in their order that are in no other")

    def _split(self, action: SplitWord, hits: Sequence[Hit], values: Sequence[list[str]], audit: Audit) -> None:
        pieces_of: defaultdict[TokenGraph, dict[int, list[str]]] = defaultdict(dict)
        for (graph, match), pieces in zip(hits, values, strict=True):
            pieces_of[graph].setdefault(match[self.slot], pieces)
        numbers = {graph: retokenise.split(graph, words) for graph, words in pieces_of.items()}
        # The rule's later actions must find the same words.
        for graph, match in hits:
            match[1:] = [numbers[graph][node] for node in match[1:]]


def _label(graph: TokenGraph, node: int, label: str) -> None:
    edges = graph.enhanced_edges()[node]
    if not (label and edges):
        graph.set_enhanced(node, ((None, label),) if label else ())
    else:
        graph.set_enhanced(node, enhanced.labelled(edges, label))
        graph.columns["deps"][node] = "_"


def _offer(graph: TokenGraph, node: int, label: str) -> None:
    edges = graph.enhanced_edges()[node]
    if label and edges:
        index = enhanced.waiting(edges)
        if index is None:
            return
        basic = enhanced.head_key(graph.columns["head"][node]), graph.columns["deprel"][node]
        if any(edge[0] == edges[index][0] and edge[1] is not None and edge != basic for edge in edges):
            graph.set_enhanced(node, tuple(edge for edge in edges if edge[1] is not None))
            return
    _label(graph, node, label)
