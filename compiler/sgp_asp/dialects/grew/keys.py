"""Grew's clustering keys, such as `X.ExtPos/upos`, `S#V#O` and `{ X << Y }`."""

from collections.abc import Sequence

from sgp_asp.diagnostics import Source, Span, error
from sgp_asp.dialects.grew import constraints, measures, terms
from sgp_asp.dialects.grew.requests import Request
from sgp_asp.dialects.grew.scope import GLOBAL, META, BlockScope
from sgp_asp.dialects.grew.syntax import Syntax, parse
from sgp_asp.graphs.multigraph.features import as_number
from sgp_asp.ir import keys
from sgp_asp.ir.values import AttributeOf


def lower(text: str, request: Request) -> keys.Key:
    syntax = parse(Source("--count-by", text), "key").parts[0]
    if syntax.kind == "whether":
        return keys.Whether(request.extension(syntax.parts, syntax.span), span=syntax.span)
    return _key(syntax, request.scope)


def _key(syntax: Syntax, scope: BlockScope) -> keys.Key:
    parts, span = syntax.parts, syntax.span
    match syntax.kind:
        case "feature_key":
            return _feature(parts[0], [name.text for name in parts[1:]], scope, span)
        case "order_key":
            return keys.WordOrder(tuple(map(scope.node, parts)), span=span)
        case "edge_key" | "either_edge_key":
            return keys.RelationKey(scope.node(parts[0]), scope.node(parts[1]), syntax.kind != "edge_key", span=span)
        case "measure":
            found = measures.measure(syntax, scope)
            if isinstance(found, measures.Extent):
                return keys.Gap(*found.ends, found.signed, span=span)
            return keys.FirstOf((found,), span=span)
        case "option_key":
            return _with_options(_feature(parts[0], [], scope, parts[0].span), parts[1:], span)
        case "plus" | "minus":
            return keys.Sum(_key(parts[0], scope), 1 if syntax.kind == "plus" else -1, _key(parts[1], scope), span=span)
        case "tuple_key":
            return keys.Several(tuple(_key(part, scope) for part in parts), span=span)
    raise TypeError(f"{syntax.kind} is no kind of key")


def _feature(token: Syntax, fallbacks: list[str], scope: BlockScope, span: Span) -> keys.Key:
    """`X.f/g`, `e.label` or `meta.text`. A name without a dot is a feature of the first node."""
    if terms.is_dotted(token) or not scope.nodes or token.text in scope.nodes or token.text in scope.edges:
        owner, name = terms.dotted(token)
    else:
        owner, name = next(iter(scope.nodes)), token.text
    names = [name, *fallbacks]
    if any("." in each for each in fallbacks) or (owner == META and fallbacks):
        raise error("G008", "`/` stands between features of one node or edge", span, "write, say, `X.ExtPos/upos`")
    if owner == GLOBAL:
        raise error("G008", "a key cannot start with `global`", span, f"write `meta.{name}`, or `{{ global.{name} }}`")
    if owner == META:
        return keys.Metadata(name, span=span)
    if owner in scope.nodes:
        return keys.FirstOf(tuple(AttributeOf(owner, each, span=span) for each in names), span=span)
    if owner not in scope.edges:
        raise scope.undeclared(owner, token.span, "node or edge")
    edge = scope.edges[owner]
    if name in measures.SPANS and not fallbacks:
        return keys.Gap(*edge.ends, name == "delta", span=span)
    readings = (constraints.edge_reading(edge.variable, token, scope.setting, each) for each in names)
    return keys.FirstOf(tuple(readings), span=span)


def _with_options(source: keys.Key, options: Sequence[Syntax], span: Span) -> keys.Key:
    given = {name.text: terms.constant(value) for name, value in (option.parts for option in options)}
    if given.keys() == {"sep", "index"} and given["sep"] and given["index"].isdecimal() and len(given["index"]) < 10:
        return keys.Piece(source, given["sep"], int(given["index"]), span=span)
    numbers = {name: float(text) for name, text in given.items() if as_number(text) and name in ("gap", "min", "max")}
    if numbers.keys() == given.keys() and numbers.get("gap", 0) > 0:
        return keys.Interval(source, numbers["gap"], numbers.get("min"), numbers.get("max"), span=span)
    hint = 'write `[gap=10]` with a gap above 0 and, if you like, `min` and `max`; or `[sep=":", index=0]`'
    raise error("G008", "these are not the options of a key", span, hint)
