"""Lowering a search pattern to conditions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, assert_never

from sgp_asp import limits
from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.dialects.semgrex.patterns import relations
from sgp_asp.dialects.semgrex.patterns.nodes import NodeLowering, conjunction
from sgp_asp.dialects.semgrex.patterns.relations import DOWN, ENDS_OF_A_PHRASE, ORDER_OF, PATHS, UP
from sgp_asp.dialects.semgrex.patterns.scope import Scope
from sgp_asp.dialects.semgrex.patterns.siblings import Previous
from sgp_asp.dialects.semgrex.patterns.syntax import (
    Alternatives,
    Link,
    Modified,
    Phrase,
    Relation,
    Row,
    Separator,
    Side,
    Takes,
    link_bounds,
)
from sgp_asp.dialects.semgrex.patterns.terms import ANY_VALUE, Term, Terms
from sgp_asp.dialects.semgrex.patterns.tokens import Token, is_enhanced, span_of
from sgp_asp.dialects.semgrex.patterns.written_order import Sibling
from sgp_asp.graphs.graph import BASIC, ENHANCED
from sgp_asp.ir.descriptions import ANYTHING, AnyOf
from sgp_asp.ir.patterns import Closer, Condition, Distinct, Edge, Not, Path, Word
from sgp_asp.ir.values import AttributeOf, LabelOf, Value


class NamedEdge(NamedTuple):
    name: str
    head: str
    dependent: str


def lower_search(
    side: Side, tokens: Sequence[Token], source: Source, terms: Terms, as_rule: bool, tree: int | None = None
) -> "Search":
    """`as_rule` keeps named words apart and siblings in order. `tree` is which of two aligned trees to start in."""
    search = Search(tokens, source, terms, as_rule, tree)
    search.lower(side)
    if as_rule and search.scope.unsure:
        # An optional word differs from all those that every match has, also from those written after it.
        first, always = search, search.scope.sure_nodes()
        search = Search(tokens, source, terms, as_rule, tree)
        search.always = always
        if len(first.scope.nodes) - len(always) > 1:
            search.filler = always[0] if always else first.start
        search.lower(side)
    return search


class Search(NodeLowering):
    """After `lower`, `scope` holds the pattern's conditions and names."""

    def __init__(self, tokens: Sequence[Token], source: Source, terms: Terms, as_rule: bool, tree: int | None) -> None:
        super().__init__(tokens, source, terms, as_rule, tree)
        self.ordered = as_rule
        self.named_edges: list[NamedEdge] = []
        self.start = ""
        """The variable of the pattern's first node."""
        self.written_order: list[Sibling] = []
        self._latest: dict[str, Sibling] = {}
        """For each head, the last of those edges that leaves it."""
        self._piece = 0
        self._copied = 0

    def lower(self, side: Side) -> None:
        self.ordered = self.ordered and side.unordered is None
        for phrase in side.phrases:
            word = self.variable_for(phrase.node)
            self.start = self.siblings.anchor = self.start or word
            self._phrase(phrase, word)
            self._piece += 1
        for name, where in self.mentions:
            self.scope.node(name, where)
        sure = [name for name in self.scope.sure_nodes() if name not in self.loose]
        if self.as_rule and len(sure) > 1:
            self.scope.conditions.append(Distinct(tuple(sure), span=self.span(0, len(self.tokens) - 1)))

    def _phrase(self, phrase: Phrase, word: str) -> None:
        self.describe(phrase.node, word)
        for link in phrase.links:
            self._link(link, word)

    def _link(self, link: Link, word: str) -> None:
        if isinstance(link, Relation):
            if self.tokens[link.at]["operator"] in ENDS_OF_A_PHRASE and not self._negated:
                name = self.name_of(link.target.node)
                self.loose.update([name] if name and name != word else [])
            self._relation(link, word, self.variable_for(link.target.node))
        elif isinstance(link, Row):
            for part in link.links:
                self._link(part, word)
        elif isinstance(link, Alternatives):
            self.either([self._branch(part, word) for part in link.links], self.span(*link_bounds(link)))
        elif isinstance(link, Modified):
            self._modified(link, word)
        elif isinstance(link, Takes | Separator):
            raise TypeError("the parser lets this through only in a rewrite")
        else:
            assert_never(link)

    def _branch(self, link: Link, word: str) -> Scope:
        with self.inside() as branch:
            self._link(link, word)
        return branch

    def _modified(self, link: Modified, word: str) -> None:
        kind, where = self.tokens[link.at].lastgroup, self.span(*link_bounds(link))
        if kind == "UNORDERED":
            ordered, self.ordered = self.ordered, False
            self._link(link.link, word)
            self.ordered = ordered
        elif kind == "NEAREST":
            self._nearest(link, word, where)
        elif kind == "NOT":
            with self.inside(negated=True) as absent:
                absent.last.clear()
                self._link(link.link, word)
            self.scope.conditions.append(Not(conjunction(absent.conditions), span=where))
        else:
            self._optional(link.link, word, where)

    def _optional(self, link: Link, word: str, where: Span) -> None:
        with self.inside() as present:
            present.last.clear()
            self._link(link, word)
        with self.inside(copy=True) as copy:
            copy.last.clear()
            self._count_copy(where)
            self._link(link, word)
        absent = self.scope.inner()
        absent.conditions.append(Not(conjunction(copy.conditions), span=where))
        present.last = dict(absent.last)
        self.either([present, absent], where)

    def _nearest(self, link: Modified, word: str, where: Span) -> None:
        relation, keyword = link.link, self.tokens[link.at]["NEAREST"]
        if not isinstance(relation, Relation):
            hint = "write it just before one relation, as in `nearest $++ {deprel:conj}=2` or `highest << {}=2`"
            raise error("R006", f"`{keyword}` applies to a single relation", self.span(link.at), hint)
        token = self.tokens[relation.at]
        if keyword == "highest" and token["operator"] != "<<":
            raise error("R006", "`highest` goes with `<<`", self.span(link.at), "other relations take `farthest`")
        always, self.always = self.always, []
        with self.inside(copy=True) as rival:
            self._count_copy(where)
            name = self.name_of(relation.target.node)
            if name is not None:
                rival.nodes.pop(name, None)
            other = self.variable_for(relation.target.node)
            self._relation(relation, word, other)
        self.always = always
        target = self.variable_for(relation.target.node)
        self._relation(relation, word, target)
        near, far = (other, target) if keyword == "nearest" else (target, other)
        rival.conditions += _closer(token, word, near, far, where)
        self.scope.conditions.append(Not(conjunction(rival.conditions), span=where))

    def _count_copy(self, where: Span) -> None:
        """`?` and `nearest` state their part twice, so nesting them doubles the pattern at each level."""
        self._copied += 1
        if self._copied > limits.current().pattern_size:
            raise limits.exceeded("pattern_size", "this pattern nests too many optional or nearest parts", where)

    def _relation(self, relation: Relation, word: str, target: str) -> None:
        token = self.tokens[relation.at]
        operator, where = token["operator"], Span(self.source, *token.span("RELATION"))
        label = ANY_VALUE if token["label"] is None else self.terms.value(self.source, token, "label")
        tree = self.tree
        if token["label"] in ("E:", "@enhanced"):
            raise error("R006", "this enhanced edge has no label", where, f"`{operator}E:__` accepts any")
        self.terms.empty_nodes |= is_enhanced(token)
        if token["least"] is not None and operator not in PATHS:
            raise error("R006", "only `>>` and `<<` take a number of steps", where, "write `2,3>>` or `2<<`")
        if operator in DOWN:
            self._edge(token, word, target, label, where)
        elif operator in UP:
            self._edge(token, target, word, label, where)
        elif operator in PATHS:
            self._path(token, word, target, label, where)
        elif operator == "<>":
            self.either([self._one_way(token, *ends, label, where) for ends in ((word, target), (target, word))], where)
        else:
            self._unlabelled(token, word, target, where)
        if len(operator) == 3 and operator[0] != "$":
            self.scope.conditions.append(ORDER_OF[operator].between(word, target, where))
        self._phrase(relation.target, target)
        self.tree = tree

    def _edge(self, token: Token, head: str, dependent: str, label: Term, where: Span) -> None:
        scope, test = self.scope, label.test or ANYTHING
        if is_enhanced(token):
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

    def _one_way(self, token: Token, head: str, dependent: str, label: Term, where: Span) -> Scope:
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
        if layer == BASIC:
            self.scope.above.append((word, target) if operator == ">>" else (target, word))
        if edge is not None:
            self._labelled(token, edge, label)

    def _unlabelled(self, token: Token, word: str, target: str, where: Span) -> None:
        operator = token["operator"]
        if operator == "@":
            if self.tree is None:
                hint = "it compares two treebanks: sgp-asp search PATTERN BEFORE --aligned AFTER"
                raise error("R006", "`@` has no meaning in a rule", where, hint)
            self.tree = 1 - self.tree
        if token["label"] or token["label_name"] or token["edge"]:
            self.warn("R050", f"`{operator}` is no edge, so its label is ignored", where, "test `{deprel:...}` instead")
        conditions = relations.unlabelled(operator, word, target, self.fresh, where)
        self.scope.conditions += conditions
        if operator in ORDER_OF and ORDER_OF[operator].most == 1:
            self.scope.neighbours.add((word, target) if ORDER_OF[operator].rightwards else (target, word))
        if operator[0] == "$":
            for edge in conditions:
                if isinstance(edge, Edge):
                    self.scope.edges[edge.head, edge.dependent] = ANYTHING
                    self.scope.above.append((edge.head, edge.dependent))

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

        def text(at: Span) -> Value:
            return LabelOf(edge.name, span=at) if edge.name else AttributeOf(edge.dependent, "deprel", span=at)

        if label.test is None or label.groups:
            written = span_of(self.source, token, "label")
            self.relate(text(written), label, False, written)
        if label_name is not None:
            self.bind(label_name, text(where), where)
        # In a rule the name of an edge stands for its label. In a search it stands for the edge itself.
        if edge_name is not None and self.as_rule:
            self.bind(edge_name, text(where), where)
        elif edge_name is not None:
            self.bind(f"={edge_name}", AttributeOf(edge.dependent, "id", span=where), where)
            if edge.layer == ENHANCED:
                self.bind(f"={edge_name} from", AttributeOf(edge.head, "id", span=where), where)
                self.bind(f"={edge_name} label", text(where), where)


def _closer(relation: Token, anchor: str, near: str, far: str, where: Span) -> list[Condition]:
    """On the way up, the lower word is the closer one. In a cycle of enhanced edges, neither is lower."""
    if relation["operator"] != "<<":
        return [Closer(anchor, near, far, span=where)]
    if not is_enhanced(relation):
        return [Path(far, near, span=where)]
    return [Path(far, near, layer=ENHANCED, span=where), Not(Path(near, far, layer=ENHANCED, span=where), span=where)]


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
