"""Lowering a search pattern to conditions."""

from collections.abc import Sequence
from typing import assert_never

from sgp_asp import limits
from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.dialects.semgrex.patterns import relations
from sgp_asp.dialects.semgrex.patterns.edges import EdgeLowering
from sgp_asp.dialects.semgrex.patterns.nodes import conjunction
from sgp_asp.dialects.semgrex.patterns.relations import DOWN, ENDS_OF_A_PHRASE, ORDER_OF, PATHS, UP
from sgp_asp.dialects.semgrex.patterns.scope import PatternScope
from sgp_asp.dialects.semgrex.patterns.syntax import (
    Alternatives,
    Link,
    LinkSequence,
    Modified,
    Phrase,
    Relation,
    Separator,
    Side,
    Takes,
    link_bounds,
)
from sgp_asp.dialects.semgrex.patterns.terms import ANY_VALUE, Terms
from sgp_asp.dialects.semgrex.patterns.tokens import Token, is_enhanced
from sgp_asp.graphs.graph import ENHANCED
from sgp_asp.ir.descriptions import ANYTHING
from sgp_asp.ir.patterns import Closer, Condition, Distinct, Edge, Not, Path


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
        # So do the other words that are optional, and those that `nearest` tries.
        if len(first.scope.nodes) - len(always) > 1 or any(token.lastgroup == "NEAREST" for token in tokens):
            search.filler = always[0] if always else first.start
        search.lower(side)
    return search


class Search(EdgeLowering):
    """After `lower`, `scope` holds the pattern's conditions and names."""

    def __init__(self, tokens: Sequence[Token], source: Source, terms: Terms, as_rule: bool, tree: int | None) -> None:
        super().__init__(tokens, source, terms, as_rule, tree)
        self.start = ""
        """The variable of the pattern's first node."""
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
        elif isinstance(link, LinkSequence):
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

    def _branch(self, link: Link, word: str) -> PatternScope:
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
        rival.conditions += _closer(token, word, near, far, far == target, where)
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


def _closer(relation: Token, anchor: str, near: str, far: str, is_nearest: bool, where: Span) -> list[Condition]:
    """On the way up, the lower word is the closer one. In a cycle of enhanced edges, neither is lower."""
    if relation["operator"] != "<<":
        return [Closer(anchor, near, far, is_nearest, span=where)]
    if not is_enhanced(relation):
        return [Path(far, near, span=where)]
    return [Path(far, near, layer=ENHANCED, span=where), Not(Path(near, far, layer=ENHANCED, span=where), span=where)]
