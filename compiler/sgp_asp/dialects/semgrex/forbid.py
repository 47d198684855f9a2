"""Lowering `forbid NAME "message": PATTERN`."""

from sgp_asp.diagnostics import Diagnostic, error
from sgp_asp.dialects.semgrex.layout import ForbidText
from sgp_asp.dialects.semgrex.patterns.conditions import lower_conditions
from sgp_asp.dialects.semgrex.patterns.lowering import lower_search
from sgp_asp.dialects.semgrex.patterns.slips import warn_of_slips
from sgp_asp.dialects.semgrex.patterns.syntax import parse_side
from sgp_asp.dialects.semgrex.patterns.terms import Terms
from sgp_asp.dialects.semgrex.patterns.tokens import scan, span_of, split_conditions
from sgp_asp.dialects.semgrex.patterns.written_order import hidden_by_order
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.rules import Forbid


def lower_forbid(text: ForbidText, terms: Terms, warnings: list[Diagnostic]) -> Forbid:
    """The pattern matches as a rule's does: named nodes are different words, and siblings keep their order."""
    source, start, end = text.body
    tokens, conditions = split_conditions(scan(source.text, start, end))
    for token in tokens:
        if token.lastgroup in ("ARROW", "UNIQ"):
            where = span_of(source, token)
            raise error("R006", f"`{where.text}` has no meaning in a `forbid`", where, "it is only a pattern")
    search = lower_search(parse_side(tokens, text.body), tokens, source, terms, as_rule=True)
    if conditions:
        lower_conditions(search, conditions, text.body)
    warn_of_slips(search, [*tokens, *conditions])
    warnings += search.warnings
    if warning := hidden_by_order(search.written_order, search.scope.conditions, source, classic=False):
        warnings.append(warning)
    pattern = Pattern(tuple(search.scope.nodes), search.conditions(), span=text.body)
    return Forbid(text.name, text.message, pattern, span=text.whole)
