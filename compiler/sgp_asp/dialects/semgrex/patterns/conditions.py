"""Lowering what follows `where`: table lookups and comparisons."""

import re
from collections.abc import Sequence
from typing import Literal, cast

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.semgrex.patterns.lowering import Search
from sgp_asp.dialects.semgrex.patterns.syntax import Comparison, TableLookup, parse_conditions
from sgp_asp.dialects.semgrex.patterns.terms import Variable
from sgp_asp.dialects.semgrex.patterns.tokens import Token, span_of
from sgp_asp.ir.patterns import Compare, Lookup, Not
from sgp_asp.ir.values import AttributeOf, Cell, Derived, Group, Text, Value

_DECIMAL = Group(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)", 0)


def lower_conditions(search: Search, tokens: Sequence[Token], whole: Span) -> None:
    """Add the conditions to the search's, from left to right."""
    for condition in parse_conditions(tokens, whole):
        if isinstance(condition, Comparison):
            _compare(search, *(tokens[at] for at in condition))
        else:
            _look_up(search, tokens, condition, whole)


def _compare(search: Search, left: Token, sign: Token, right: Token) -> None:
    where = Span(search.source, left.start("VALUE"), right.end())
    operator = cast(Literal["=", "!=", "<", "<=", ">", ">="], sign["COMPARISON"])
    values = _value(search, left), _value(search, right)
    for one, other in values, values[::-1]:
        if operator == "=" and other == Text("_") and isinstance(one, AttributeOf) and one.attribute != "form":
            hint = f"write `{one.attribute}!:__` in the node's description"
            search.warn("R052", "a word never has the value `_`: it stands for none", where, hint)
    if operator not in ("=", "!="):
        values = _numeral(values[0]), _numeral(values[1])
    search.scope.conditions.append(Compare(values[0], operator, values[1], span=where))


def _numeral(value: Value) -> Value:
    """The value where it is a decimal numeral. Left alone, `Infinity` and `1e3` would compare as numbers too."""
    if isinstance(value, AttributeOf) and value.attribute in ("id", "head"):
        return value
    if isinstance(value, Text) and _DECIMAL.apply(value.text):
        return value
    return Derived(value, _DECIMAL, span=value.span)


def _look_up(search: Search, tokens: Sequence[Token], lookup: TableLookup, whole: Span) -> None:
    table = search.terms.table(span_of(search.source, tokens[lookup.table]))
    where = Span(search.source, tokens[lookup.table].start("VALUE"), tokens[lookup.arguments[-1] + 1].end())
    if len(lookup.arguments) != len(table.columns):
        message = f"table `{table.name}` has {len(table.columns)} columns, not {len(lookup.arguments)}"
        raise error("R031", message, where, "give a value or a variable for each column, or `_` to pass one over")
    row, keys, found = search.fresh(), [], []
    for column, at in enumerate(lookup.arguments):
        if tokens[at]["VALUE"] == "_":
            continue
        name = None if lookup.negated else _new_variable(search, tokens[at])
        if name is None:
            keys.append((column, _value(search, tokens[at])))
        else:
            found.append((name, Cell(row, table, column, span=span_of(search.source, tokens[at]))))
    atom = Lookup(row, table, tuple(keys), span=where)
    search.scope.conditions.append(Not(atom, span=where) if lookup.negated else atom)
    for name, cell in found:
        search.bind(name, cell, cell.span)
        # A misspelt key would quietly fit every row.
        if len(re.findall(rf"\$\{{?{re.escape(name)}\b", whole.text)) == 1:
            hint = "check its spelling, or write `_` to pass the column over"
            search.warn("R053", f"`${name}` is used nowhere else in the rule", cell.span, hint)


def _new_variable(search: Search, token: Token) -> str | None:
    match search.terms.value(search.source, token, "VALUE").pieces:
        case [Variable(name, None, ())] if name not in search.scope.values and not name.isdigit():
            return name
    return None


def _value(search: Search, token: Token) -> Value:
    where, pieces = span_of(search.source, token), search.terms.value(search.source, token, "VALUE").pieces
    if len(pieces) != 1:
        raise error("R007", "a condition takes one variable or one plain value here", where, "write `$name` or `obj`")
    return search.scope.value(pieces, where)
