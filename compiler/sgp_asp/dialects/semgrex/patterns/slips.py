"""Warnings for values that are well formed but do not mean what they seem to."""

import re
from collections.abc import Sequence

from sgp_asp.diagnostics import Span
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.quoted import warn_of_quoted_variables
from sgp_asp.dialects.semgrex.patterns.terms import Term
from sgp_asp.dialects.semgrex.patterns.tokens import Token, is_enhanced, span_of
from sgp_asp.ir.descriptions import Equals, OneOf

_SIGN = re.compile(r"E:|\be:|@enhanced|empty|_mwt|\|(?:lower|upper|capital)")
"""Without one of these, a rule has nothing to warn of."""
_ENHANCED_MARK = re.compile(r"(?:^/?\^?\(?|\|)[Ee]:|@enhanced(?:\||$)")
_CASE_WITHOUT_BRACES = re.compile(r"\$(\w[\w.]*(?:\|(?:lower|upper|capital)\b)+)")
_TRUE_OR_FALSE = ("empty", "is_mwt", "is_first_mwt")


def warn_of_slips(search: Search, tokens: Sequence[Token]) -> None:
    warn_of_quoted_variables(search, tokens)
    source = search.source
    if not _SIGN.search(source.text, tokens[0].start(), tokens[-1].end()):
        return
    for token in tokens:
        if token.lastgroup == "NODE":
            start = token.start("NODE")
            for test in search.terms.constraints(source, token):
                where = Span(source, start + test.start, start + test.end)
                _case_without_braces(search, where)
                if test.attribute == "deprel":
                    _enhanced_mark(search, where.text.partition(":")[2].strip(), where)
                if test.attribute in _TRUE_OR_FALSE and _texts(test.term) - {"true", "false"}:
                    hint = f"write `{test.key}:true` or `{test.key}:false`"
                    search.warn("R059", f"`{test.key}` never has this value", where, hint)
        elif token.lastgroup == "RELATION" and token["label"]:
            where = span_of(source, token, "label")
            _case_without_braces(search, where)
            if not is_enhanced(token) or where.text.startswith("/"):
                _enhanced_mark(search, where.text, where)


def _texts(term: Term) -> frozenset[str]:
    if isinstance(term.test, OneOf):
        return term.test.texts
    return frozenset([term.test.text] if isinstance(term.test, Equals) else [])


def _enhanced_mark(search: Search, label: str, where: Span) -> None:
    if not label.startswith('"') and (mark := _ENHANCED_MARK.search(label)):
        message = f"here `{mark[0].strip('/^(|')}` is part of the label, and does not make the edge enhanced"
        hint = "write `E:` once, before the label of an edge: `>E:nsubj|obj` or `>E:/obl.*/`"
        search.warn("R058", message, where, hint)


def _case_without_braces(search: Search, where: Span) -> None:
    if found := _CASE_WITHOUT_BRACES.search(re.sub(r'"[^"]*"', "", where.text)):
        hint = f"a change of case stands in braces: `${{{found[1]}}}`"
        search.warn("R049", f"`|{found[1].partition('|')[2]}` is plain text here", where, hint)
