"""Lowering the text of one rule."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic, Span, error
from sgp_asp.dialects.semgrex.layout import RuleText
from sgp_asp.dialects.semgrex.operands import kept_apart
from sgp_asp.dialects.semgrex.patterns.conditions import lower_conditions
from sgp_asp.dialects.semgrex.patterns.lowering import Search, lower_search
from sgp_asp.dialects.semgrex.patterns.scope import HIDDEN
from sgp_asp.dialects.semgrex.patterns.slips import warn_of_slips
from sgp_asp.dialects.semgrex.patterns.syntax import parse_side
from sgp_asp.dialects.semgrex.patterns.terms import Terms
from sgp_asp.dialects.semgrex.patterns.tokens import QUOTES, Token, scan, span_of, split_conditions
from sgp_asp.dialects.semgrex.patterns.written_order import hidden_by_order
from sgp_asp.dialects.semgrex.rewrite import Rewrite
from sgp_asp.ir.actions import Action
from sgp_asp.ir.claims import claims
from sgp_asp.ir.patterns import Pattern, mentioned
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Text, readings, variable_of

_TWO_FIELDS = re.compile(r"[^\t\n]++(\t\s*+)(?!where\b)[^\t\n]++(?=\Z|\t(?!\s*where\s.*\$))")
_QUOTE_GAP = re.compile(rf"[{QUOTES}]\s*[{QUOTES}]")
_ENDS_A_SIDE = ("NODE", "NAME", "_CLOSE", "_CLOSE_GROUP")
_STARTS_A_REWRITE = ("NODE", "_OPEN", "EDIT", "NEW")
_BOTH_SIDES = 'write `SEARCH => REWRITE`, or "SEARCH" and "REWRITE" with a tab between them'

Sides = tuple[list[Token], list[Token], bool]
"""The tokens of the search and of the rewrite, and whether the rule is written without `=>`."""


def lower_rule(text: RuleText, number: int, terms: Terms, warnings: list[Diagnostic], ordered: bool = False) -> Rule:
    sides = _sides(text)
    rule, search = _lower(text, sides, number, terms, ordered)
    warnings += search.warnings
    if warning := hidden_by_order(search.written_order, search.scope.conditions, search.source, sides[2]):
        warnings.append(warning)
        return replace(rule, unordered=_lower(text, sides, number, terms, ordered, any_order=True)[0].pattern)
    return rule


def _lower(
    text: RuleText, sides: Sides, number: int, terms: Terms, ordered: bool, any_order: bool = False
) -> tuple[Rule, Search]:
    """With `any_order`, as if the search began with `unordered`."""
    source, (left, right, classic) = text.body.source, sides
    right, conditions = split_conditions(right)
    side = parse_side(left, text.body)
    if side.uniq is not None:
        raise error("R006", "`:: uniq` has no meaning in a rule", span_of(source, left[side.uniq]), "remove it")
    search = lower_search(side._replace(unordered=0) if any_order else side, left, source, terms, as_rule=True)
    if conditions:
        lower_conditions(search, conditions, text.body)
    rewrite = Rewrite(search, right, classic, ordered)
    rewrite.lower(parse_side(right, text.body, is_rewrite=True), _extent(right, text.body))
    warn_of_slips(search, [*left, *right, *conditions])
    names = tuple(search.scope.nodes)
    if search.loose:
        search.scope.conditions += kept_apart(rewrite.actions, search.loose, names)
    if search.fresh.count:
        names += tuple(dict.fromkeys(_hidden_variables(rewrite.actions + rewrite.restated, search)))
    pattern = Pattern((*names, *rewrite.aliases), search.conditions(), span=_extent(left, text.body))
    return Rule(number, pattern, tuple(rewrite.actions), text.name, tuple(rewrite.restated), span=text.whole), search


def _sides(text: RuleText) -> Sides:
    source, start, end = text.body
    fields = _TWO_FIELDS.match(source.text, start, end)
    if fields and source.text.find("\n", start, end) < 0:
        left, right = scan(source.text, start, fields.start(1)), scan(source.text, fields.end(1), fields.end())
        if left and right and (source.text.find("=>", start, end) < 0 or _are_two_sides(left, right)):
            return left, right, True
    tokens = scan(source.text, start, end)
    arrows = [at for at, token in enumerate(tokens) if token.lastgroup == "ARROW"]
    if len(arrows) > 1:
        hint = "a rule has one; start each rule at the margin of a new line"
        raise error("R001", "this is a second `=>`", span_of(source, tokens[arrows[1]]), hint)
    if arrows:
        at = arrows[0]
        if at in (0, len(tokens) - 1) or tokens[at + 1].lastgroup == "_WHERE":
            missing = "search before" if at == 0 else "rewrite after"
            raise error("R003", f"there is no {missing} this `=>`", span_of(source, tokens[at]), _BOTH_SIDES)
        return tokens[:at], tokens[at + 1 :], False
    at = _start_of_rewrite(tokens, text.body)
    return tokens[:at], tokens[at:], True


def _are_two_sides(left: list[Token], right: list[Token]) -> bool:
    """Whether a `=>` on the line is mere text, in a description or a third field, and the tab separates the sides."""
    has_arrow = any(token.lastgroup == "ARROW" for token in left + right)
    return not has_arrow and left[-1].lastgroup in _ENDS_A_SIDE and right[0].lastgroup in _STARTS_A_REWRITE


def _start_of_rewrite(tokens: list[Token], body: Span) -> int:
    """With spaces for the tab, the rewrite starts after a gap in the quotes, or where a node follows a node."""
    depth = 0
    for at, token in enumerate(split_conditions(tokens)[0]):
        kind, before = token.lastgroup, tokens[at - 1].lastgroup if at else None
        if at and _QUOTE_GAP.search(body.source.text, token.start(), span_of(body.source, token).start):
            return at
        if not depth and kind in _STARTS_A_REWRITE and before in _ENDS_A_SIDE:
            return at
        depth += (kind in ("_OPEN", "_OPEN_GROUP")) - (kind in ("_CLOSE", "_CLOSE_GROUP"))
    parse_side(tokens, body)
    hint = f"{_BOTH_SIDES}; a rule over several lines starts with `rule NAME:` and is indented"
    raise error("R003", "this rule has a search but no rewrite", body, hint)


def _extent(tokens: Sequence[Token], body: Span) -> Span:
    return Span(body.source, tokens[0].start(tokens[0].lastgroup or 0), tokens[-1].end()) if tokens else body


def _hidden_variables(actions: Sequence[Action], search: Search) -> Iterator[str]:
    """The table rows and unnamed words that values are read from. A match must bind them too."""
    for claim in claims(actions):
        if claim.value is not None and not isinstance(claim.value, Text):
            yield from (name for name in map(variable_of, readings(claim.value)) if name.startswith(HIDDEN))
        if claim.for_each:
            searched = mentioned(*search.scope.conditions)
            yield from (name for name in mentioned(*claim.for_each) if name.startswith(HIDDEN) and name in searched)
