"""What rules that run in turn do wrong: matches that overwrite one another, broken trees, and half-built edges."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, assert_never

from sgp_asp.diagnostics import Diagnostic, InputError
from sgp_asp.engine.sentence_run import Work
from sgp_asp.engine.values import Slots, reader, slots_of
from sgp_asp.graphs.faults import cycles
from sgp_asp.graphs.tokens.graph import ANNOTATION, STORAGE, TokenGraph
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.tokens import (
    EditEnhanced,
    EditPairs,
    JoinWords,
    OpenEdge,
    SetHead,
    SplitWord,
    TokenEdit,
    annotates,
    key_of,
)
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Joined, Text
from sgp_asp.treebank.sentence import HEAD, ID

Hit = tuple[TokenGraph, list[int]]
"""A match, with the graph that it is in."""


class Audit:
    """The findings on one batch, which go to each sentence's `warnings`."""

    def __init__(self, works: Mapping[TokenGraph, Work]) -> None:
        self._works = works
        self.moved: dict[tuple[TokenGraph, int], Rule] = {}
        """The last rule to change the head of each node, by its key."""
        self._builders: list[tuple[Rule, Sequence[Hit], int]] = []

    def warn(self, code: str, graph: TokenGraph, rule: Rule, problem: str, hint: str) -> None:
        sentence = graph.sentence
        message = f"{sentence.title}: {rule.title} {problem}"
        related = (sentence.place()._replace(line_text=""),)
        self._works[graph].warnings.append(Diagnostic(code, message, rule.span.place(), hint, "warning", related))

    def error(self, graph: TokenGraph, action: Action, rule: Rule, problem: str) -> InputError:
        message = f"{graph.sentence.title}: {rule.title}: {problem}"
        hint = "capture a number, as in num=/(.*)/, or attach with #1>#2"
        return InputError(Diagnostic("D026", message, action.span.place(), hint, related=(graph.sentence.place(),)))

    def built(self, rule: Rule, hits: Sequence[Hit], slot: int) -> None:
        """Take note that the rule worked on the enhanced edges of these words."""
        self._builders.append((rule, hits, slot))

    def check_overwrites(
        self, rule: Rule, actions: Sequence[TokenEdit], hits: Sequence[Hit], values: Sequence[Sequence[Any]]
    ) -> None:
        """`values` holds, for each action, its value for each match."""
        slots = slots_of(rule.pattern)
        if len(slots) == 1 and not any(map(annotates, actions)):
            return
        counts = Counter([graph for graph, _ in hits])
        written: dict[tuple[TokenGraph, int, str], str] = {}
        for index, (graph, match) in enumerate(hits):
            if counts[graph] < 2:
                continue
            claims = dict(_claims(actions, slots, graph, match, (row[index] for row in values)))
            for (node, field), value in claims.items():
                other = written.setdefault((graph, node, field), value)
                if other != value:
                    problem = f"writes both `{other}` and `{value}` to {field} of {_word(graph, node)}"
                    hint = "two of its matches overwrite one another; narrow the rule, or add the action `once`"
                    self.warn("D021", graph, rule, problem, hint)
                    counts[graph] = 0
                    break

    def check_bars(self, rule: Rule, action: Action, hits: Sequence[Hit]) -> None:
        """`Key=$1` is meant as one item of FEATS or MISC, which it is not if `$1` has a bar. Call it before writing."""
        if not (isinstance(action, SetAttribute | EditPairs) and isinstance(action.value, Joined)):
            return
        if action.attribute not in ("feats", "misc"):
            return
        slots, item = slots_of(rule.pattern), ""
        for part in action.value.parts:
            if isinstance(part, Text):
                item = (item + part.text).rpartition("|")[2]
            elif "=" in item:
                read = reader(part, slots)
                for graph, match in hits:
                    if "|" in (text := read(graph, match) or ""):
                        word = _word(graph, match[slots[action.node]])
                        where = f"{key_of(item)} in {_field(action.attribute)} of {word}"
                        problem = f"writes `{text}` to {where}, where `|` starts another item"
                        self.warn("T014", graph, rule, problem, "capture less, as in /([^|]*).*/")

    def check_heads(self) -> None:
        """A cycle that a later rule opens again is a step on the way, so only the result is looked at."""
        for graph in dict.fromkeys(graph for graph, _ in self.moved):
            heads = graph.column("head")
            numbers = graph.nodes_of(heads)
            for node in graph.nodes():
                rule = self.moved.get((graph, graph.keys[node]))
                if rule and heads[node] != "0" and not numbers[node]:
                    problem = f"attaches {_word(graph, node)} to {heads[node]}, and there is no such word"
                    self.warn("D023", graph, rule, problem, "attach it to a node of the rule, as in #1>#2")
            for cycle in cycles(numbers):
                rules = [rule for node in cycle if (rule := self.moved.get((graph, graph.keys[node])))]
                if rules:
                    problem = f"makes a cycle of {', '.join(_word(graph, node) for node in sorted(cycle))}"
                    hint = "give one of them a head outside the cycle, or make it the root with head=0"
                    self.warn("D022", graph, max(rules, key=lambda rule: rule.number), problem, hint)
            if heads.count("0") > 1:
                self._check_roots(graph)

    def _check_roots(self, graph: TokenGraph) -> None:
        """Input with several roots or with unattached words, such as a parser's, may keep them."""
        columns = graph.columns
        roots = _roots(columns["id"], columns["head"])
        rules = [rule for node in roots if (rule := self.moved.get((graph, graph.keys[node])))]
        if rules and len(roots) > 1 >= len(_roots(columns.given(ID), columns.given(HEAD))):
            problem = f"leaves several roots: {', '.join(_word(graph, node) for node in roots)}"
            hint = "attach the old root to the new one, as in #2:head=0;#2>#1"
            self.warn("D027", graph, max(rules, key=lambda rule: rule.number), problem, hint)

    def check_edges(self) -> None:
        unfinished = [
            (graph, node)
            for graph in (self._works if self._builders else ())
            for node, edges in enumerate(graph.incoming or ())
            if edges and None in chain(*edges)
        ]
        blamed: dict[tuple[TokenGraph, int], Rule] = {}
        last_rule: dict[TokenGraph, Rule] = {}
        for rule, hits, slot in self._builders if unfinished else ():
            for graph, match in hits:
                blamed[graph, match[slot]] = last_rule[graph] = rule
        for graph, node in unfinished:
            # A split since then has given the node another number.
            builder = blamed.get((graph, node)) or last_rule.get(graph)
            if builder is None:
                continue  # The edge came unfinished, as when `check` runs one rule at a time.
            problem = f"leaves an enhanced edge to {_word(graph, node)} without a head or a label; it is not written"
            self.warn("D024", graph, builder, problem, "give both, as in #1~#2;#2:edep=obj")


def _word(graph: TokenGraph, node: int) -> str:
    return f"word {graph.node_id(node)} ({graph.column('form')[node]})" if node else "the sentence"


def _claims(
    actions: Sequence[TokenEdit], slots: Slots, graph: TokenGraph, match: Sequence[int], values: Iterable[Any]
) -> Iterator[tuple[tuple[int, str], str]]:
    """What one match writes: node (0 for the sentence) and field, then the value."""
    enhanced_heads = {}
    for action, value in zip(actions, values, strict=True):
        match action:
            case SetAttribute(node, attribute) if attribute.startswith(ANNOTATION):
                yield (0, attribute.removeprefix(ANNOTATION)), value
            case SetAttribute(node, attribute):
                yield (match[slots[node]], _field(attribute)), value
            case SetHead(node, head) if match[slots[node]] != match[slots[head]]:
                yield (match[slots[node]], "HEAD"), graph.node_id(match[slots[head]])
            case EditPairs(node, attribute, "put" | "remove" as operation):
                for pair in value.split("|"):
                    place = match[slots[node]], f"{key_of(pair)} in {_field(attribute)}"
                    yield place, pair.partition("=")[2] if operation == "put" else "_"
            case OpenEdge(node, head):
                enhanced_heads[node] = graph.node_id(match[slots[head]])
            case EditEnhanced(node, "open"):
                enhanced_heads[node] = value
            case EditEnhanced(node, "label") if node in enhanced_heads:
                yield (match[slots[node]], f"the edge from {enhanced_heads[node]} in DEPS"), value
            case SetHead() | EditPairs() | EditEnhanced() | SplitWord() | JoinWords():
                pass  # What is left of these does nothing, or adds to what is there: it overwrites no value.
            case _:
                assert_never(action)


def _field(attribute: str) -> str:
    return attribute if attribute in STORAGE else attribute.upper()


def _roots(ids: Sequence[str], heads: Sequence[str]) -> list[int]:
    """The words, not the empty nodes, that have no head."""
    return [node for node in range(1, len(ids)) if heads[node] in ("0", "_") and "." not in ids[node]]
