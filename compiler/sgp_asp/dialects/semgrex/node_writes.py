"""Lowering what the nodes of a rewrite say: each `attribute:value` that the search does not say already."""

from collections.abc import Mapping

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.attributes import is_writable
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.terms import KeyValue, Term, Variable
from sgp_asp.ir.actions import Action, SetAttribute
from sgp_asp.ir.actions.trees import Retag
from sgp_asp.ir.descriptions import ANYTHING, Has, OneOf
from sgp_asp.ir.patterns import Word
from sgp_asp.ir.values import Text, Value

_TOKENS = "make a multiword token with `token {}=a . {}=b`, and dissolve one with `{mwt_text:_}=a`"
_INSTEAD = {
    "head": "draw an edge to give a word a head; it becomes the root only by being drawn above the old root, as in "
    "`{$}=old > {}=new => {}=new >dep {}=old`",
    "id": "move a word by drawing its place: `{}=a . {}=b` puts b directly after a",
    "after": "write `misc.SpaceAfter:No`, or `misc.SpaceAfter:_` for a space",
    "is_mwt": _TOKENS,
    "is_first_mwt": _TOKENS,
}


class NodeWrites:
    """Adds to the lists `actions` and `restated`. `heads` are the edges that the rewrite has drawn so far."""

    def __init__(
        self, search: Search, classic: bool, heads: Mapping[str, str], actions: list[Action], restated: list[Action]
    ) -> None:
        self.search = search
        self.scope = search.scope
        self.classic = classic
        self.actions = actions
        self.restated = restated
        self.written: dict[tuple[str, str], Value | None] = {}
        self._heads = heads
        self._with_upos: set[str] = set()
        self._repeated: list[tuple[str, KeyValue, Span]] = []
        """What the rewrite says of a word as the search does."""

    def claim_what_is_repeated(self, keeps_heads: bool) -> None:
        """In an ordered stage, this keeps later rules from changing it. An edge that is drawn has its own label."""
        for word, constraint, where in self._repeated:
            _, attribute, negated, term, _, _ = constraint
            is_label = attribute == "deprel" and (word in self._heads or not keeps_heads)
            if (
                term.pieces
                and is_writable(attribute)
                and not (negated or is_label or (word, attribute) in self.written)
            ):
                self._set(word, constraint, where)

    def finish(self) -> None:
        if self._with_upos:
            self.actions[:] = map(self._sparing_upos, self.actions)
            self.restated[:] = map(self._sparing_upos, self.restated)

    def _sparing_upos(self, action: Action) -> Action:
        """Where the rewrite says what a word's UPOS is, its `tag` is only XPOS."""
        if isinstance(action, Retag) and action.node in self._with_upos:
            value = None if action.value == Text("_") else action.value
            return SetAttribute(action.node, "xpos", value, span=action.span)
        return action

    def value(self, term: Term, where: Span, may_lack: bool = False) -> Value:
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

    def write(self, word: str, constraint: KeyValue, where: Span) -> None:
        key, attribute, negated, term, _, _ = constraint
        if attribute == "upos" and not self.classic:
            self._with_upos.add(word)
        stated = False
        for other in self.scope.stated.get(word, ()):
            if other.term is term and other.attribute == attribute and other.negated == negated:
                stated = True
        if key == "tag" and not negated and (self.classic or term.pieces or not stated):
            value = self.value(term, where)
            self._once(word, attribute, value, where)
            (self.restated if stated else self.actions).append(Retag(word, value, span=where))
        elif stated:
            self._repeated.append((word, constraint, where))
        elif self.classic and not negated and key not in "$#":
            hint = "put `=>` between the two sides to write attributes other than `tag`"
            self.search.warn("R051", f"`{key}` is not written: this form of rule writes only `tag`", where, hint)
        else:
            self._set(word, constraint, where)

    def _set(self, word: str, constraint: KeyValue, where: Span) -> None:
        key, attribute, negated, term = constraint[:4]
        if attribute == "empty" and (word in self.scope.nodes or term.pieces != (Text("true"),)):
            raise error("R021", "only a new node can be made empty", where, "write `+{empty:true}`")
        if negated:
            raise error("R021", "a negated test cannot be written", where, f"`{key}:_` removes the value")
        if not is_writable(attribute) and attribute != "empty":
            raise error("R021", f"`{key}` cannot be written", where, _INSTEAD.get(attribute, ""))
        value: Value | None = self.value(term, where, may_lack=attribute not in ("form", "deprel"))
        if value == Text("_") and attribute != "form":
            value = None
        elif isinstance(value, Text) and attribute.startswith(("feats.", "misc.")) and "|" in value.text:
            raise error("R021", f"a value of `{key}` cannot contain `|`", where, "write each key on its own")
        if attribute == "deprel" and word in self._heads:
            raise error("R022", f"node `{word}` gets its label twice", where, "write the label on the edge")
        self._once(word, attribute, value, where)
        self.actions.append(SetAttribute(word, attribute, value, span=where))

    def _once(self, word: str, attribute: str, value: Value | None, where: Span) -> None:
        earlier = self.written.setdefault((word, attribute), value)
        if earlier is not value and earlier != value:
            raise error("R021", f"`{attribute}` of node `{word}` is written twice", where, "keep one of the values")
