"""Lowering `takes {...} from {}=old`, which hands the dependents of one word to another."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.syntax import Node
from sgp_asp.dialects.semgrex.succession import ancestors, top_of
from sgp_asp.ir.actions.trees import TakeDependents
from sgp_asp.ir.patterns import Condition, Distinct, Edge, Not, Path


class Taking(NamedTuple):
    """`new` takes those dependents of `old` that fit the node."""

    new: str
    old: str
    fitting: Node
    span: Span

    def inherits(self, search: Search, is_new: bool) -> bool:
        """Whether `new` gets the place of `old` too, if that is deleted and `new` has no other."""
        return is_new or self.old in ancestors(search.scope, self.new)

    def lower(
        self, search: Search, heads: Mapping[str, str], gone: Collection[str], new_words: Collection[str]
    ) -> TakeDependents:
        """`heads` are the edges that the rewrite draws. The words that it attaches or deletes are not taken."""
        where = self.span
        if self.old in new_words or self.old == self.new or search.name_of(self.fitting):
            hint = "write it as in `{}=n takes {upos!:PUNCT} from {}=p`"
            raise error("R025", "`takes` needs a description with no name, and another word of the search", where, hint)
        each = search.fresh()
        with search.inside() as inner:
            search.describe(self.fitting, each)
        others = [word for word in dict.fromkeys([*heads, *sorted(gone)]) if word not in new_words]
        conditions = [Edge(self.old, each, span=where), *inner.conditions]
        conditions += [Distinct((each, word), span=where) for word in others]
        if (top := top_of(self.new, heads)) not in new_words:
            conditions += self._not_above(each, top, search)
        return TakeDependents(self.new, self.old, each, tuple(conditions), span=where)

    def _not_above(self, each: str, top: str, search: Search) -> Iterator[Condition]:
        """Taking a word that is above the taker would make a cycle. The search often tells which word that is."""
        if (self.old, top) in search.scope.edges:
            yield Distinct((each, top), span=self.span)
        elif top != self.old and top not in ancestors(search.scope, self.old):
            yield Not(Path(each, top, 0, span=self.span), span=self.span)
