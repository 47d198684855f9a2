"""Lowering the edges and paths of a search pattern, basic or enhanced, with their labels and names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.dialects.semgrex.patterns import relations
from sgp_asp.dialects.semgrex.patterns.nodes import NodeLowering
from sgp_asp.dialects.semgrex.patterns.scope import PatternScope
from sgp_asp.dialects.semgrex.patterns.siblings import Previous
from sgp_asp.dialects.semgrex.patterns.terms import ANY_VALUE, Term, Terms
from sgp_asp.dialects.semgrex.patterns.tokens import Token, is_enhanced, span_of
from sgp_asp.dialects.semgrex.patterns.written_order import Sibling
from sgp_asp.graphs.graph import BASIC, ENHANCED
from sgp_asp.ir.descriptions import ANYTHING, AnyOf
from sgp_asp.ir.patterns import Edge, Word
from sgp_asp.ir.values import AttributeOf, LabelOf, Value


class NamedEdge(NamedTuple):
    name: str
    head: str
    dependent: str


class EdgeLowering(NodeLowering):
    """While `ordered`, each basic edge must lead to a word after that of its head's edge before it."""

    def __init__(self, tokens: Sequence[Token], source: Source, terms: Terms, as_rule: bool, tree: int | None) -> None:
        super().__init__(tokens, source, terms, as_rule, tree)
        self.ordered = as_rule
        self.named_edges: list[NamedEdge] = []
        self.written_order: list[Sibling] = []
        self._latest: dict[str, Sibling] = {}
        """For each head, the last of those edges that leaves it."""
        self._piece = 0

    def _edge(self, token: Token, head: str, dependent: str, label: Term, where: Span) -> None:
        scope, test = self.scope, label.test or ANYTHING
        if is_enhanced(token):
            self.terms.empty_nodes = True
            self._labelled(token, Edge(head, dependent, test, layer=ENHANCED, span=where), label)
            return
        edge = Edge(head, dependent, test, span=where)
        scope.conditions.append(edge)
        scope.edges[head, dependent] = test
        scope.above.append((head, dependent))
        if self.ordered:
            name = next((name for name, variable in scope.nodes.items() if variable == dependent), None)
            order = self.siblings.follow(scope.last, head, Previous(dependent, name), where)
            scope.conditions += order
            if not (self._negated or self._copy):
                self._latest[head] = Sibling(token, dependent, self._piece, self._latest.get(head) if order else None)
                self.written_order.append(self._latest[head])
        self._name_label(token, edge, label)
        if token["edge"] is not None and not self.depth:
            self.named_edges.append(NamedEdge(token["edge"], head, dependent))

    def _one_way(self, token: Token, head: str, dependent: str, label: Term, where: Span) -> PatternScope:
        ordered, self.ordered = self.ordered, False
        with self.inside() as branch:
            self._edge(token, head, dependent, label, where)
        self.ordered = ordered
        return branch

    def _path(self, token: Token, word: str, target: str, label: Term, where: Span) -> None:
        operator = token["operator"]
        if token["edge"] is not None:
            hint = f"`{operator}~name` names the label of the edge that it tests"
            raise error("R006", f"`{operator}` is a path, not an edge that can be named", where, hint)
        least, most = _steps(token, where)
        if most == 0:
            self.scope.conditions.append(Word(target, AnyOf(()), span=where))
            most = 1
        tested = None if label is ANY_VALUE and token["label_name"] is None else label.test or ANYTHING
        layer = ENHANCED if is_enhanced(token) else BASIC
        conditions, edge = relations.path(operator, (word, target), (least, most), tested, self.fresh(), layer, where)
        self.scope.conditions += conditions
        self.terms.empty_nodes |= layer == ENHANCED
        if layer == BASIC:
            self.scope.above.append((word, target) if operator == ">>" else (target, word))
        if edge is not None:
            self._labelled(token, edge, label)

    def _labelled(self, token: Token, edge: Edge, label: Term) -> None:
        """Add an edge. Several enhanced edges can lead to one word, so one whose label is read needs a variable."""
        name = token["edge"]
        if edge.layer == ENHANCED and (label.test is None or label.groups or token["label_name"] or name):
            can_be_counted = name and not (self.as_rule or self.depth or f"={name}" in self.scope.values)
            edge = replace(edge, name=f"={name}" if can_be_counted else self.fresh())
        self.scope.conditions.append(edge)
        self._name_label(token, edge, label)

    def _name_label(self, token: Token, edge: Edge, label: Term) -> None:
        label_name, edge_name = token.group("label_name", "edge")
        where = edge.span
        if label.test is None or label.groups:
            written = span_of(self.source, token, "label")
            self.relate(_label_of(edge, written), label, False, written)
        if label_name is not None:
            self.bind(label_name, _label_of(edge, where), where)
        # In a rule the name of an edge stands for its label. In a search it stands for the edge itself.
        if edge_name is not None and self.as_rule:
            self.bind(edge_name, _label_of(edge, where), where)
        elif edge_name is not None:
            self.bind(f"={edge_name}", AttributeOf(edge.dependent, "id", span=where), where)
            if edge.layer == ENHANCED:
                self.bind(f"={edge_name} from", AttributeOf(edge.head, "id", span=where), where)
                self.bind(f"={edge_name} label", _label_of(edge, where), where)


def _label_of(edge: Edge, where: Span) -> Value:
    return LabelOf(edge.name, span=where) if edge.name else AttributeOf(edge.dependent, "deprel", span=where)


def _steps(token: Token, where: Span) -> tuple[int, int | None]:
    if token["least"] is None:
        return 1, None
    written = token["least"], token["most"] or token["least"]
    if max(map(len, written)) > 6:
        raise error("R006", "this number of steps is too large", where, "leave it out for a path of any length")
    least, most = map(int, written)
    if least > most:
        raise error("R006", "the first bound is greater than the second", where, f"write `{most},{least}`")
    return max(least, 1), most
