"""Warnings for values that are not read as they seem: quotes around a variable, quotes that are text, a cut-off key."""

import re
from collections.abc import Iterator, Sequence

from sgp_asp.diagnostics import Span
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.terms import Term
from sgp_asp.dialects.semgrex.patterns.tokens import QUOTED, VARIABLE, Token, span_of
from sgp_asp.ir.descriptions import Equals, OneOf
from sgp_asp.ir.values import Text

_HINT = 'leave it outside the quotes, as in `${a}" "${b}`; a search can take such text as a regex, `/\\$a/`'
_SIGN = re.compile(r'\$|"\||\|"|""')
"""Without one of these, a rule has nothing to warn of."""
_CUT_KEY = re.compile(r"\$(?P<start>\w+\.comment\.\w+)(?P<rest>(?:-[^\W\d]\w*)+)")


def warn_of_quoted_variables(search: Search, tokens: Sequence[Token]) -> None:
    """Only a name that the pattern binds is meant as a variable: `"$5"` is a price."""
    if not search.terms.quoting or not _SIGN.search(search.source.text, tokens[0].start(), tokens[-1].end()):
        return
    for term, where in _terms(search, tokens):
        if _is_choice_of_quoted(term):
            hint = "quotes enclose a whole value; write a choice as a regex, such as `/\\(|\\[/`"
            search.warn("R057", "these quotes are looked for as part of the value", where, hint)
        if term.test == Equals('""'):
            hint = 'write `_` for no value, `//` to find an empty one, or `/""/` to find two quotes'
            search.warn("R057", '`""` is two quotes, and not an empty text', where, hint)
        if term.test is None and (cut := _CUT_KEY.search(where.text)):
            start, rest = cut["start"], cut["rest"]
            hint = f"write `${{{start}{rest}}}` for the whole key, or `${{{start}}}{rest}` to add that text"
            search.warn("R063", f"the name of this comment ends before `{rest}`", where, hint)
        for text in (piece.text for piece in term.pieces if isinstance(piece, Text)):
            if len(term.pieces) > 1 and re.fullmatch(QUOTED, text):
                hint = f"only text with a space needs them; join other text as it is: `${{a}}{text[1:-1]}${{b}}`"
                search.warn("R055", f"the quotes of `{text}` are written too", where, hint)
            for variable in re.findall(VARIABLE, text):
                name, dot, _ = variable[1:].strip("{}").partition("|")[0].partition(".")
                if name in search.scope.values or (dot and name in search.scope.nodes):
                    search.warn("R054", f"in quotes, `{variable}` is plain text and not a variable", where, _HINT)


def _is_choice_of_quoted(term: Term) -> bool:
    """`"a"|"b"` is the one text `a"|"b`, and `a|"b"` a choice whose second value has quotes."""
    if isinstance(term.test, OneOf):
        return any(len(text) > 2 and re.fullmatch(QUOTED, text) for text in term.test.texts)
    return isinstance(term.test, Equals) and '"|"' in term.test.text


def _terms(search: Search, tokens: Sequence[Token]) -> Iterator[tuple[Term, Span]]:
    source = search.source
    for token in tokens:
        if token.lastgroup == "NODE":
            start = token.start("NODE")
            for test in search.terms.constraints(source, token):
                yield test.term, Span(source, start + test.start, start + test.end)
        elif token.lastgroup in ("RELATION", "VALUE"):
            group = "label" if token.lastgroup == "RELATION" else "VALUE"
            if (token[group] or "").startswith('"') or ".comment." in (token[group] or ""):
                yield search.terms.value(source, token, group), span_of(source, token, group)
