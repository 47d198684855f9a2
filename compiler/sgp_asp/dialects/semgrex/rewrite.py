"""Lowering the rewrite side of a rule to actions."""

from collections.abc import Sequence
from itertools import pairwise
from typing import assert_never

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.node_writes import NodeWrites
from sgp_asp.dialects.semgrex.patterns import syntax
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.syntax import Link, Node, Phrase, Relation, Side, link_bounds, node_bounds
from sgp_asp.dialects.semgrex.patterns.terms import ANY_VALUE, Variable
from sgp_asp.dialects.semgrex.patterns.tokens import Token, is_enhanced, span_of
from sgp_asp.dialects.semgrex.succession import TopSuccession, ancestors, top_of
from sgp_asp.dialects.semgrex.taking import Taking
from sgp_asp.dialects.semgrex.word_edits import DrawnWordEdits, misused
from sgp_asp.graphs.graph import ENHANCED
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.trees import AddEnhanced, Attach, RemoveEnhanced, TakePlace
from sgp_asp.ir.descriptions import Equals
from sgp_asp.ir.patterns import Edge
from sgp_asp.ir.values import AttributeOf, LabelOf, Text, Value

_SHAPE = "a rewrite has named or new nodes, `>` and `<` for edges, `.` and `-` for order, parentheses and `:`"


class Rewrite:
    """A picture of the result. What the search already says goes to `restated`, the rest to `actions`.

    A `classic` rule, one without `=>`, repeats all the named edges and writes no attribute but `tag`. In an `ordered`
    stage all that the picture states is an action.
    """

    def __init__(self, search: Search, tokens: Sequence[Token], classic: bool, ordered: bool) -> None:
        self.search = search
        self.scope = search.scope
        self.source = search.source
        self.tokens = tokens
        self.classic = classic
        self.actions: list[Action] = []
        self.restated: list[Action] = self.actions if ordered else []
        self.aliases: list[str] = []
        """Further variables that the actions need from a match."""
        self._mentioned: dict[str, Token] = {}
        self._moves = False
        self._heads: dict[str, str] = {}
        self._nodes = NodeWrites(search, classic, self._heads, self.actions, self.restated)
        self._words = DrawnWordEdits(search)
        self._takings: list[Taking] = []

    def lower(self, side: Side, whole: Span) -> None:
        for at in (side.unordered, side.uniq):
            if at is not None:
                raise error("R020", "this belongs in a search", span_of(self.source, self.tokens[at]), _SHAPE)
        # A new word may be mentioned before the `+` that describes it.
        for sign, node in pairwise(self.tokens) if "+" in whole.text else ():
            if sign.lastgroup == "NEW" and node["node"]:
                self._declare(node["node"], span_of(self.source, node))
        for phrase in side.phrases:
            self._piece(phrase)
        if self.classic:
            self._check_complete(whole)
        if self.restated is self.actions:
            self._nodes.claim_what_is_repeated(keeps_heads=not self._moves)
            self.restated = []
        self._nodes.finish()
        self._take_dependents()
        if self._moves:
            self._replace_tops()
        self._words.finish(self._nodes.written)
        self._check_new_words()
        self.actions += self._words.actions

    def _piece(self, phrase: Phrase) -> None:
        word = self._node(phrase.node)
        if phrase.edit is None:
            self._links(phrase.links, word)
            return
        where = span_of(self.source, self.tokens[phrase.edit])
        at = next((at for at, link in enumerate(phrase.links) if isinstance(link, syntax.Separator)), None)
        if where.text == "split" and at is not None:
            self._links(phrase.links[:at], word)
            self._split_at(word, phrase.links[at:], where)
        elif where.text == "delete" and phrase.links:
            raise misused("delete", "takes one node; a further piece starts after `:`", where)
        else:
            self._words.apply(where.text, word, [word, *self._links(phrase.links, word)], where)

    def _split_at(self, word: str, links: Sequence[Link], where: Span) -> None:
        """`links` are the `at` and the edge to the further parts."""
        match links:
            case [syntax.Separator(at), Relation(edge, Phrase(int(node), ())) as relation] if self.tokens[edge][
                "operator"
            ] == ">" and not is_enhanced(self.tokens[edge]):
                further = self._node(relation.target.node, is_new=True)
                self._words.split_at(word, further, self.tokens[at])
                self._edge(self.tokens[edge], word, further)
                if any((each, "form") in self._nodes.written for each in (word, further)):
                    raise misused("split", "gives the parts their forms", span_of(self.source, self.tokens[node]))
            case _:
                raise misused("split", "needs one edge after `at`, which attaches the further parts", where)

    def _declare(self, word: str, where: Span) -> None:
        if word in self.scope.nodes or word in self._words.new:
            raise error(
                "R010", f"the name `{word}` is taken", where, "give each new word a name of its own, and one `+`"
            )
        self._words.new[word] = where

    def _node(self, node: Node, is_new: bool = False) -> str:
        if not isinstance(node, int):
            where = span_of(self.source, self.tokens[node_bounds(node)[0]])
            raise error("R020", "a rewrite cannot negate a node or offer a choice", where, _SHAPE)
        token = self.tokens[node]
        word = token["node"]
        if word is None and not is_new and not (node and self.tokens[node - 1].lastgroup == "NEW"):
            hint = "give it the name that it has in the search, as in `{}=1`; a new word is `+{form:le}`"
            raise error("R010", "this node has no name", span_of(self.source, token), hint)
        if word is None or (is_new and word not in self._words.new):
            word = word or self.search.fresh()
            self._declare(word, span_of(self.source, token))
        if word not in self._words.new and (word not in self.scope.nodes or word in self.scope.unsure):
            self.scope.node(word, span_of(self.source, token, "node"))
        self._mentioned.setdefault(word, token)
        start = token.start("NODE")
        for constraint in self.search.terms.constraints(self.source, token):
            self._nodes.write(word, constraint, Span(self.source, start + constraint.start, start + constraint.end))
        return word

    def _links(self, links: Sequence[Link], word: str) -> list[str]:
        """Gives the words that they put in a row with this one."""
        row: list[str] = []
        ends = {".": word, "-": word}
        for link in links:
            if type(link) is Relation and self.tokens[link.at]["RELATION"] not in ends:
                self._relation(self.tokens[link.at], word, link.target)
                continue
            where = span_of(self.source, self.tokens[link_bounds(link)[0]])
            match link:
                case Relation(at, phrase):
                    direction, target = self.tokens[at]["operator"], self._node(phrase.node)
                    self._words.order.add(ends[direction], target, direction == ".", where)
                    ends[direction] = target
                    row += [target, *self._links(phrase.links, target)]
                case syntax.Modified(at, Relation(edge, phrase)) if where.text == "!" and is_enhanced(
                    self.tokens[edge]
                ):
                    self._relation(self.tokens[edge], word, phrase, is_removed=True)
                case syntax.Modified(_, Relation()) if where.text == "!":
                    hint = "a word loses its head by getting another; `!>E:obj` or `!>E:$A` removes an enhanced edge"
                    raise error("R020", "a rewrite cannot have conditions, nor remove a basic edge", where, hint)
                case syntax.Takes(_, fitting, giver):
                    self._takings.append(Taking(word, self._node(giver), fitting, where))
                case syntax.Separator():
                    raise misused("split", "must stand before the word that `at` cuts", where)
                case syntax.Modified() | syntax.LinkSequence() | syntax.Alternatives():
                    raise error("R020", "a rewrite cannot have conditions or alternatives", where, _SHAPE)
                case _:
                    assert_never(link)
        return row

    def _relation(self, token: Token, word: str, phrase: Phrase, is_removed: bool = False) -> None:
        if token["operator"] not in ("<", ">") or token["least"] is not None:
            where = span_of(self.source, token)
            raise error("R020", f"`{where.text}` cannot be written", where, _SHAPE)
        target = self._node(phrase.node)
        self._edge(token, *((word, target) if token["operator"] == ">" else (target, word)), is_removed)
        self._links(phrase.links, target)

    def _edge(self, token: Token, head: str, dependent: str, is_removed: bool = False) -> None:
        where = Span(self.source, *token.span("RELATION"))
        if is_removed and self.search.terms.value(self.source, token, "label") is ANY_VALUE:
            self.actions.append(RemoveEnhanced(dependent, head, None, span=where))
            return
        label = self._label(token, dependent, where)
        if not is_enhanced(token) and not (token["label"] is None and isinstance(label, LabelOf)):
            self._attach(head, dependent, label, where)
        elif head == dependent:
            raise error("R022", "this edge leads from a word to itself", where, "an edge joins two words")
        elif is_removed:
            self.actions.append(RemoveEnhanced(dependent, head, label, span=where))
        else:
            known = self._has_enhanced(head, dependent, label)
            (self.restated if known else self.actions).append(AddEnhanced(dependent, head, label, span=where))

    def _has_enhanced(self, head: str, dependent: str, label: Value) -> bool:
        """Whether the search says that this enhanced edge is there."""
        return any(
            (isinstance(label, LabelOf) and label.edge == edge.name)
            or (isinstance(label, Text) and isinstance(edge.label, Equals) and edge.label.text == label.text)
            for edge in self.scope.conditions
            if isinstance(edge, Edge) and (edge.layer, edge.head, edge.dependent) == (ENHANCED, head, dependent)
        )

    def _label(self, token: Token, dependent: str, where: Span) -> Value:
        name = token["edge"] or token["label_name"]
        if name is not None and name not in self.scope.values:
            known = ", ".join(self.scope.values)
            hint = f"the search names {known}" if known else f"name it in the search, as in `>obj={name}`"
            at = span_of(self.source, token, "edge" if token["edge"] else "label_name")
            raise error("R010", f"the search has no edge named `{name}`", at, hint)
        if token["label"] is not None:
            return self._nodes.value(self.search.terms.value(self.source, token, "label"), where)
        if name is None:
            hint = "write a label, as in `>obj`, or keep that of a named edge with `>=A`"
            raise error("R021", "this edge has no label", where, hint)
        if any(edge.name == name and edge.dependent == dependent for edge in self.search.named_edges):
            return AttributeOf(dependent, "deprel", span=where)
        return self.scope.value([Variable(name)], where)

    def _attach(self, head: str, dependent: str, label: Value, where: Span) -> None:
        if dependent in self._heads or (dependent, "deprel") in self._nodes.written:
            raise error("R022", f"node `{dependent}` is attached twice", where, "in a tree, a word has one head")
        above: str | None = head
        while above is not None:
            if above == dependent:
                raise error("R022", "this edge closes a cycle", where, "a rewrite must be a tree")
            above = self._heads.get(above)
        self._heads[dependent] = head
        searched = self.scope.edges.get((head, dependent))
        self._moves |= searched is None
        if isinstance(label, Text):
            known = isinstance(searched, Equals) and searched.text == label.text
        else:
            known = searched is not None and label == AttributeOf(dependent, "deprel")
        (self.restated if known else self.actions).append(Attach(dependent, head, label, span=where))

    def _check_complete(self, whole: Span) -> None:
        named = self.search.named_edges
        hint = "repeat every named node and edge, or put `=>` between the sides and write only what changes"
        for edge in named:
            for word in edge.head, edge.dependent:
                if word not in self._mentioned and word in self.scope.nodes:
                    raise error("R023", f"the rewrite lacks node `{word}`", whole, hint)
        if len(self._heads) < len(named):
            needed = {edge.dependent for edge in named if {edge.head, edge.dependent} <= self.scope.nodes.keys()}
            if len(self._heads) < len(needed):
                message = f"the sides differ in their edges: {len(needed)} in the search, {len(self._heads)} here"
                raise error("R023", message, whole, hint)

    def _take_dependents(self) -> None:
        words = self._words
        for taking in self._takings:
            new, old = taking.new, taking.old
            is_free = new not in self._heads and old not in self._heads
            if is_free and old in words.gone and taking.inherits(self.search, new in words.new):
                # Hung below the word that replaces it, the deleted word hands its place over as any old top does.
                self._attach(new, old, Text("dep"), taking.span)
        for taking in self._takings:
            with self.search.reading(self.tokens):
                self.actions.append(taking.lower(self.search, self._heads, words.gone, words.new))

    def _replace_tops(self) -> None:
        new = self._words.new
        tops = {word: top_of(word, self._heads) for word in self._heads if word not in new}
        for top, token in [entry for entry in self._mentioned.items() if entry[0] not in self._heads]:
            where = span_of(self.source, token)
            if top in new:
                below = [word for word, own in tops.items() if own == top]
                highest = [word for word in below if ancestors(self.scope, word).isdisjoint(below)]
                if len(highest) > 1:
                    hint = f"give it a head, or say in the search which of {' and '.join(highest)} is above the other"
                    raise error("R022", "it is not clear whose place this new word takes", where, hint)
                self.actions += [TakePlace(top, old, span=where) for old in highest]
            elif not self._is_above_all(top, tops):
                succession = TopSuccession(self.scope, top, tops, where)
                if succession.certain and (top, "deprel") in self._nodes.written:
                    hint = f"it takes over the label of node `{succession.certain}`; change that in a later stage"
                    raise error("R022", f"node `{top}` gets its label twice", succession.where, hint)
                self.actions = succession.added_to(self.actions)
                self.aliases += succession.aliases

    def _is_above_all(self, top: str, tops: dict[str, str]) -> bool:
        """Whether the search has the top above all the words that are drawn below it, so that it takes no place."""
        lower = {top}
        for above, below in self.scope.above:
            if above in lower:
                lower.add(below)
        return lower.issuperset(word for word, own in tops.items() if own == top)

    def _check_new_words(self) -> None:
        heirs = [action.new for action in self.actions if isinstance(action, TakePlace)]
        for word, where in self._words.new.items():
            is_empty, has_head = (word, "empty") in self._nodes.written, word in self._heads or word in heirs
            if is_empty and (has_head or word in self._heads.values()):
                raise error(
                    "R022", "an empty node has no basic edges", where, "write enhanced ones, such as `>E:nsubj`"
                )
            if not (is_empty or has_head) or (word, "deprel") in self._nodes.written:
                raise error("R022", "this new word has no head", where, "attach it, as in `{}=n >det +{form:le}`")
