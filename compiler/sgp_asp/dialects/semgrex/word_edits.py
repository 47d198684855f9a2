"""Lowering what a rewrite says of the words themselves: new ones, their order, `delete`, `token`, `split`, `merge`."""

import re
from collections.abc import Iterator, Mapping, Sequence

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of
from sgp_asp.dialects.semgrex.word_order import DrawnOrder
from sgp_asp.ir.actions import Action
from sgp_asp.ir.actions.words import AddWord, DeleteWord, GroupWords, MergeInto, MoveWord, SplitInParts
from sgp_asp.ir.descriptions import Matches
from sgp_asp.ir.patterns import Compare
from sgp_asp.ir.values import AttributeOf, Derived, Parts, Text

_EXAMPLES = {
    "delete": "delete {}=x",
    "token": "token {form:de}=w . +{form:le}=d",
    "split": 'split {form:can}=w . +{form:not}=n`, or `split {}=w at "_" >fixed {}',
    "merge": "merge {}=a . {}=b",
}


def misused(keyword: str, problem: str, where: Span) -> Exception:
    return error("R025", f"`{keyword}` {problem}", where, f"write it as in `{_EXAMPLES[keyword]}`")


class DrawnWordEdits:
    """`actions` are complete once `finish` has been called."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self.order = DrawnOrder(search.scope)
        self.actions: list[Action] = []
        self.new: dict[str, Span] = {}
        self.further_parts: set[str] = set()
        """Those of the new words that each stand for all the further parts of a split."""
        self.gone: set[str] = set()
        self._grouped: set[str] = set()

    def apply(self, keyword: str, first: str, words: Sequence[str], where: Span) -> None:
        """`words` are those that the piece after the keyword joins by `.` and `-`, and `first` is its first node."""
        row = [word for word in self.order.row(first) if word in words]
        if keyword == "delete":
            self._remove(DeleteWord(first, span=where), first, keyword)
        elif len(row) < 2:
            raise misused(keyword, "needs a row of two or more words", where)
        elif keyword == "merge":
            self._merge(first, row, where)
        else:
            self._group(row, keyword, where)
            self.actions.append(GroupWords(tuple(row), "token" if keyword == "token" else "parts", span=where))

    def _remove(self, action: Action, word: str, keyword: str) -> None:
        if word in self.new or word in self.gone:
            raise misused(keyword, "takes words of the search, each of them once", action.span)
        self.gone.add(word)
        self.actions.append(action)

    def _merge(self, into: str, row: list[str], where: Span) -> None:
        if not all(map(self.order.are_neighbours, row, row[1:])):
            hint = "say so in the search, as in `{}=a . {}=b => merge {}=a . {}=b`"
            raise error("R025", "`merge` needs words that are neighbours", where, hint)
        for word in row:
            if word != into:
                self._remove(MergeInto(word, into, span=where), word, "merge")

    def _group(self, words: Sequence[str], keyword: str, where: Span) -> None:
        if not self._grouped.isdisjoint(words):
            raise misused(keyword, "is given a word that is in another token or split", where)
        self._grouped.update(words)

    def split_at(self, word: str, further: str, token: Token) -> None:
        """The rule gains the condition that there are two or more parts."""
        source = self._search.source
        where = span_of(source, token)
        if word in self.new:
            raise misused("split", "takes a word of the search before `at`", where)
        self._group([word], "split", where)
        test = self._search.terms.value(source, token, "separator").test
        separator = test.pattern if isinstance(test, Matches) else re.escape(token["separator"][1:-1])
        parts = Parts(separator, span=span_of(source, token, "separator"))
        form, lemma = (Derived(AttributeOf(word, name, span=where), parts, span=where) for name in ("form", "lemma"))
        self._search.scope.conditions.append(Compare(form, "!=", Text(""), span=where))
        self.further_parts.add(further)
        self.actions.append(SplitInParts(word, further, form, lemma, span=where))

    def finish(self, written: Mapping[tuple[str, str], object]) -> None:
        placed = list(self._placed())
        for word, where in self.new.items():
            if word in self.further_parts:
                continue
            if not any(isinstance(action, AddWord) and action.node == word for action in placed):
                hint = "put it beside a word of the search: `{}=a . +{form:x}` is after a, and with `-` before it"
                raise error("R024", "this new word has no place in the sentence", where, hint)
            if (word, "form") not in written and (word, "empty") not in written:
                raise error("R024", "this new word has no form", where, "write one, as in `+{form:le}`")
        self.actions[:0] = placed

    def _placed(self) -> Iterator[AddWord | MoveWord]:
        split = {action.node for action in self.actions if isinstance(action, SplitInParts)}
        for word, anchor, offset, where in self.order.placements(self.new):
            if word in self.gone or word in split or (anchor in split and offset > 0):
                problem = "this moves a word that the rule deletes or splits, or puts a word among its parts"
                raise error("R024", problem, where, "do that in a later stage")
            yield (AddWord if word in self.new else MoveWord)(word, anchor, offset, span=where)
