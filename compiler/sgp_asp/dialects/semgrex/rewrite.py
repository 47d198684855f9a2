"""Lowering the rewrite side of a rule to actions."""

from collections.abc import Sequence

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.attributes import WRITABLE
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.syntax import Phrase, Relation, Side, link_bounds, node_bounds
from sgp_asp.dialects.semgrex.patterns.terms import Constraint, Term, Variable
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of
from sgp_asp.dialects.semgrex.succession import Succession
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.trees import Attach, Retag
from sgp_asp.ir.descriptions import ANYTHING, Equals, Has, OneOf
from sgp_asp.ir.patterns import Word
from sgp_asp.ir.values import AttributeOf, Text, Value

_SHAPE = "a rewrite has only named nodes, `>` and `<`, parentheses and `:`"


class Rewrite:
    """A picture of the result. What the search already says goes to `restated`, the rest to `actions`.

    A `classic` rule, one without `=>`, repeats all the named edges and writes no attribute but `tag`.
    """

    def __init__(self, search: Search, tokens: Sequence[Token], classic: bool) -> None:
        self.search = search
        self.scope = search.scope
        self.source = search.source
        self.tokens = tokens
        self.classic = classic
        self.actions: list[Action] = []
        self.restated: list[Action] = []
        self.aliases: list[str] = []
        """Further variables that the actions need from a match."""
        self._mentioned: dict[str, Token] = {}
        self._moves = False
        self._heads: dict[str, str] = {}
        self._written: dict[tuple[str, str], Value | None] = {}
        self._with_upos: set[str] = set()

    def lower(self, side: Side, whole: Span) -> None:
        for at in (side.unordered, side.uniq):
            if at is not None:
                raise error("R020", "this belongs in a search", span_of(self.source, self.tokens[at]), _SHAPE)
        for phrase in side.phrases:
            self._links(phrase, self._node(phrase))
        if self.classic:
            self._check_complete(whole)
        if self._moves:
            self._replace_tops()
        if self._with_upos:
            self.actions = list(map(self._sparing_upos, self.actions))
            self.restated = list(map(self._sparing_upos, self.restated))

    def _sparing_upos(self, action: Action) -> Action:
        """Where the rewrite says what a word's UPOS is, its `tag` is only XPOS."""
        if isinstance(action, Retag) and action.node in self._with_upos:
            value = None if action.value == Text("_") else action.value
            return SetAttribute(action.node, "xpos", value, span=action.span)
        return action

    def _node(self, phrase: Phrase) -> str:
        if not isinstance(phrase.node, int):
            where = span_of(self.source, self.tokens[node_bounds(phrase.node)[0]])
            raise error("R020", "a rewrite cannot negate a node or offer a choice", where, _SHAPE)
        token = self.tokens[phrase.node]
        word = token["node"]
        if word is None:
            hint = "give it the name that it has in the search, as in `{}=1`"
            raise error("R010", "this node has no name", span_of(self.source, token), hint)
        if word not in self.scope.nodes or word in self.scope.unsure:
            self.scope.node(word, span_of(self.source, token, "node"))
        self._mentioned.setdefault(word, token)
        start = token.start("NODE")
        for constraint in self.search.terms.constraints(self.source, token):
            self._write(word, constraint, Span(self.source, start + constraint.start, start + constraint.end))
        return word

    def _links(self, phrase: Phrase, word: str) -> None:
        for link in phrase.links:
            if not isinstance(link, Relation):
                where = span_of(self.source, self.tokens[link_bounds(link)[0]])
                raise error("R020", "a rewrite cannot have conditions or alternatives", where, _SHAPE)
            token = self.tokens[link.at]
            where, operator = Span(self.source, *token.span("RELATION")), token["operator"]
            if operator not in ("<", ">") or token["least"] is not None:
                raise error("R020", f"`{where.text}` cannot be written", where, _SHAPE)
            target = self._node(link.target)
            head, dependent = (word, target) if operator == ">" else (target, word)
            self._attach(head, dependent, self._label(token, dependent, where), where)
            self._links(link.target, target)

    def _label(self, token: Token, dependent: str, where: Span) -> Value:
        name = token["edge"] or token["label_name"]
        if name is not None and name not in self.scope.values:
            known = ", ".join(self.scope.values)
            hint = f"the search names {known}" if known else f"name it in the search, as in `>obj={name}`"
            at = span_of(self.source, token, "edge" if token["edge"] else "label_name")
            raise error("R010", f"the search has no edge named `{name}`", at, hint)
        if token["label"] is not None:
            return self._value(self.search.terms.value(self.source, token, "label"), where)
        if name is None:
            hint = "write a label, as in `>obj`, or keep that of a named edge with `>=A`"
            raise error("R021", "this edge has no label", where, hint)
        if any(edge.name == name and edge.dependent == dependent for edge in self.search.named_edges):
            return AttributeOf(dependent, "deprel", span=where)
        return self.scope.value([Variable(name)], where)

    def _value(self, term: Term, where: Span, may_lack: bool = False) -> Value:
        """Unless a copy `may_lack` its source and so remove the value, the rule needs what it reads to be there."""
        if not term.pieces:
            hint = "write the one value that it should get; `$name` copies what the search found"
            if isinstance(term.test, OneOf) and "=" in where.text:
                hint = 'write each key on its own, as in `{Case:Acc; Number:Sing}`, or the whole list in "quotes"'
            raise error("R021", "a regex or a choice of values cannot be written", where, hint)
        first = term.pieces[0]
        if term.test is not None and isinstance(first, Text):
            if "\t" in first.text:
                raise error("R021", "a value cannot hold a tab, which would start another column", where, "use a space")
            return first
        if not may_lack or len(term.pieces) > 1:
            for piece in term.pieces:
                if isinstance(piece, Variable) and piece.attribute:
                    present = Has(piece.attribute, ANYTHING, span=where)
                    self.scope.conditions.append(Word(self.scope.node(piece.name, where), present, span=where))
        return self.scope.value(term.pieces, where)

    def _attach(self, head: str, dependent: str, label: Value, where: Span) -> None:
        if dependent in self._heads or (dependent, "deprel") in self._written:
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

    def _write(self, word: str, constraint: Constraint, where: Span) -> None:
        key, attribute, negated, term, _, _ = constraint
        if attribute == "upos" and not self.classic:
            self._with_upos.add(word)
        stated = False
        for other in self.scope.stated.get(word, ()):
            if other.term is term and other.attribute == attribute and other.negated == negated:
                stated = True
        if key == "tag" and not negated and (self.classic or term.pieces or not stated):
            value = self._value(term, where)
            self._once(word, attribute, value, where)
            (self.restated if stated else self.actions).append(Retag(word, value, span=where))
        elif stated:
            return
        elif self.classic and not negated and key not in "$#":
            hint = "put `=>` between the two sides to write attributes other than `tag`"
            self.search.warn("R051", f"`{key}` is not written: this form of rule writes only `tag`", where, hint)
        else:
            self._set(word, constraint, where)

    def _set(self, word: str, constraint: Constraint, where: Span) -> None:
        key, attribute, negated, term = constraint[:4]
        if negated:
            raise error("R021", "a negated test cannot be written", where, f"`{key}:_` removes the value")
        if attribute.partition(".")[0] not in WRITABLE:
            hint = "draw an edge to give a word a head; the top of a rewrite takes the place of the old top"
            raise error("R021", f"`{key}` cannot be written", where, hint if attribute == "head" else "")
        value: Value | None = self._value(term, where, may_lack=attribute not in ("form", "deprel"))
        if value == Text("_") and attribute != "form":
            value = None
        elif isinstance(value, Text) and "." in attribute and "|" in value.text:
            raise error("R021", f"a value of `{key}` cannot contain `|`", where, "write each key on its own")
        if attribute == "deprel" and word in self._heads:
            raise error("R022", f"node `{word}` gets its label twice", where, "write the label on the edge")
        self._once(word, attribute, value, where)
        self.actions.append(SetAttribute(word, attribute, value, span=where))

    def _once(self, word: str, attribute: str, value: Value | None, where: Span) -> None:
        earlier = self._written.setdefault((word, attribute), value)
        if earlier is not value and earlier != value:
            raise error("R021", f"`{attribute}` of node `{word}` is written twice", where, "keep one of the values")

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

    def _replace_tops(self) -> None:
        for top, token in self._mentioned.items():
            if top not in self._heads:
                succession = Succession(self.scope, top, self._heads, span_of(self.source, token))
                if succession.certain and (top, "deprel") in self._written:
                    hint = f"it takes over the label of node `{succession.certain}`; change that in a later stage"
                    raise error("R022", f"node `{top}` gets its label twice", succession.where, hint)
                self.actions = succession.added_to(self.actions)
                self.aliases += succession.aliases
