"""Clauses that declare nothing: comparisons of features, labels and positions."""

from typing import Literal

from sgp_asp.diagnostics import Span, error
from sgp_asp.dialects.grew import measures, terms
from sgp_asp.dialects.grew.lexicons import RowFilter
from sgp_asp.dialects.grew.scope import GLOBAL, META, BlockScope
from sgp_asp.dialects.grew.structure import PROPERTIES, Geometry
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.graphs.multigraph.features import NUMERIC
from sgp_asp.graphs.multigraph.graph import IDENTITY, METADATA
from sgp_asp.graphs.multigraph.labels import ENHANCED
from sgp_asp.graphs.multigraph.measures import OUT_DEGREE
from sgp_asp.ir.descriptions import ANYTHING, AllOf, AnyOf, Description, Equals, Except, Has, Unlike, ValueTest
from sgp_asp.ir.labels import HasParts, LabelPart, Spelled
from sgp_asp.ir.patterns import And, Compare, Condition, Edge, Not, Or, Word
from sgp_asp.ir.values import AttributeOf, Derived, LabelOf, Text, Value

_Operator = Literal["=", "!=", "<", "<=", ">", ">="]
_OPERATORS: dict[str, _Operator] = {"=": "=", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "<<": ">>", ">>": "<<"}


def comparison(clause: Syntax, scope: BlockScope) -> Condition | None:
    """None if the clause only narrows a lexicon, which `scope` then remembers."""
    left, sign, right = clause.parts
    operator = sign.text.replace("≤", "<=").replace("≥", ">=")
    if left.kind == "NUMBER" or (_is_lexical(left, scope) and _is_read(right) and not _is_lexical(right, scope)):
        left, operator, right = right, _MIRRORED.get(operator, operator), left
    if left.kind == "NAME" and not terms.is_dotted(left):
        return _position(left, operator, right, scope, clause.span)
    if operator not in _OPERATORS:
        raise error("G008", f"`{operator}` compares nodes or edges, not values", sign.span, "use `<` or `>`")
    measured = measures.measured(left, scope)
    if isinstance(measured, measures.Extent) and right.kind == "NUMBER":
        geometry = Geometry(scope.setting.scale, clause.span)
        return (geometry.delta if measured.signed else geometry.length)(measured.ends, operator, float(right.text))
    if _is_lexical(left, scope):
        return narrow(left, sign, Text(terms.constant(right), span=right.span), scope, clause.span)
    if _is_lexical(right, scope):
        return narrow(right, sign, _reading(left, scope), scope, clause.span)
    if operator in ("=", "<>") and not measured and not _is_read(right):
        return _constant_test(left, sign, right, scope, clause.span)
    if operator not in ("=", "<>"):
        _require_numbers(left, right)
    other = _reading(right, scope) if _is_read(right) else Text(terms.constant(right, "length"), span=right.span)
    return Compare(_reading(left, scope), _OPERATORS[operator], other, span=clause.span)


def narrow(column: Syntax, sign: Syntax, value: Value, scope: BlockScope, span: Span) -> Condition | None:
    name, field = terms.dotted(column)
    if name not in scope.lexicons:
        hint = f'write a value with a dot in quotes, or declare the lexicon: `rule NAME ({name} from "FILE")`'
        raise terms.unknown("lexicon", name, column.span, scope.lexicons, hint)
    test = RowFilter(scope.lexicons[name].column(field, column.span), not terms.negated(sign), value, span)
    scope.narrowings.setdefault(name, []).append(test)
    return None


def presence(clause: Syntax, scope: BlockScope) -> Condition:
    """`X.f`, `!X.f` or `global.is_tree`."""
    token = clause.parts[0]
    owner, key = terms.dotted(token)
    if owner == GLOBAL and clause.kind == "present":
        return graph_property(key, scope, clause.span)
    return _has(token, key, ANYTHING if clause.kind == "present" else None, scope, clause.span)


def fallback(clause: Syntax, scope: BlockScope) -> Condition:
    """`X.f/g = v`: the value of `f` or, if there is none, that of `g`."""
    token, other, value = clause.parts
    first, second, span = terms.dotted(token)[1], terms.plain_name(other), clause.span
    test = Equals(terms.constant(value, first), span=value.span)
    failing_that = And((_has(token, first, None, scope, span), _has(token, second, test, scope, span)), span=span)
    return Or((_has(token, first, test, scope, span), failing_that), span=span)


def either_feature(first: Has, second: Has, span: Span) -> Description:
    """`f=v/g=w`: the test on `g` counts where there is no `f`."""
    lacks_first = Unlike(Has(first.attribute, ANYTHING, span=span), span=span)
    return AnyOf((first, AllOf((lacks_first, second), span=span)), span=span)


def graph_property(name: str, scope: BlockScope, span: Span) -> Condition:
    if name not in PROPERTIES:
        raise terms.unknown("graph property", name, span, PROPERTIES, f"there are {', '.join(PROPERTIES)}")
    enhanced = HasParts(scope.setting.scheme, ((ENHANCED, Equals("yes")),))
    return Geometry(scope.setting.scale, span).property(name, enhanced, scope.fresh)


def metadata(key: str, test: ValueTest | None, scope: BlockScope, span: Span) -> Condition:
    """The sentence has this metadata with a value that passes the test or, if that is None, lacks it."""
    found = Word(scope.fresh(META), Has(METADATA + key, test or ANYTHING, span=span), span=span)
    return found if test else Not(found, span=span)


def _is_lexical(token: Syntax, scope: BlockScope) -> bool:
    owner = token.text.partition(".")[0]
    return terms.is_dotted(token) and owner in scope.lexicons and owner not in scope.nodes and owner not in scope.edges


def _is_read(token: Syntax) -> bool:
    """Whether it is no constant."""
    return token.kind == "measure" or terms.is_dotted(token)


def _position(left: Syntax, operator: str, right: Syntax, scope: BlockScope, span: Span) -> Condition:
    """The order of two nodes, or how a node or an edge lies relative to an edge."""
    geometry, edges = Geometry(scope.setting.scale, span), scope.edges
    if operator in (">", ">>"):
        left, operator, right = right, _MIRRORED[operator], left
    if left.text in edges and right.text in edges:
        relations = {"><": geometry.crossing, "<>": geometry.disjoint, "<<": geometry.covered}
        if operator in relations:
            return relations[operator](edges[left.text].ends, edges[right.text].ends)
    elif operator == "<<" and right.text in edges:
        return geometry.inside(scope.node(left), edges[right.text].ends)
    elif operator in ("<", "<<"):
        return geometry.gap(scope.node(left), scope.node(right), 1, 1 if operator == "<" else None)
    hint = "nodes are ordered with `<` and `<<`, named edges with `><`, `<<` and `<>`, and features as in `X.f = Y.f`"
    raise error("G008", f"`{left.text}` and `{right.text}` cannot be compared in this way", span, hint)


def _require_numbers(*operands: Syntax) -> None:
    for operand in operands:
        key = terms.dotted(operand)[1] if terms.is_dotted(operand) else None
        if operand.kind not in ("NUMBER", "measure") and key not in NUMERIC and key not in (IDENTITY, OUT_DEGREE):
            hint = "list the values, as in `X [Person=2|3]`, or keep the number in `weight` or `level`"
            raise error("G006", f"`{operand.text}` is a text, and only numbers have an order", operand.span, hint)


def _reading(token: Syntax, scope: BlockScope) -> Value:
    if measured := measures.measured(token, scope):
        return measures.as_value(measured, token, scope) if isinstance(measured, measures.Extent) else measured
    owner, key = terms.dotted(token)
    span = token.span
    if owner in scope.nodes:
        return AttributeOf(scope.nodes[owner], key, span=span)
    if owner == META:
        return AttributeOf(scope.fresh(META), METADATA + key, span=span)
    if owner not in scope.edges:
        raise scope.undeclared(owner, span)
    return edge_reading(scope.edges[owner].variable, token, scope.setting)


def edge_reading(edge: str, token: Syntax, setting: terms.Setting, key: str | None = None) -> Value:
    """`e.label`, or one part of it: that which the token names, or `key`."""
    key, label = terms.part_name(token, setting, key or terms.dotted(token)[1]), LabelOf(edge, span=token.span)
    return label if key == "label" else Derived(label, LabelPart(setting.scheme, key), span=token.span)


def _constant_test(left: Syntax, sign: Syntax, right: Syntax, scope: BlockScope, span: Span) -> Condition:
    owner, key = terms.dotted(left)
    if owner in scope.edges and key == "label" and right.kind not in (*terms.REGEXES, "STAR"):
        whole = Equals(terms.whole_label(right, scope.setting), span=right.span)
        edge = scope.edges[owner]
        return Edge(*edge.ends, Except(whole) if terms.negated(sign) else whole, edge.variable, span=span)
    return _has(left, key, terms.value_test(key, sign, [right], scope.setting), scope, span)


def _has(token: Syntax, key: str, test: ValueTest | None, scope: BlockScope, span: Span) -> Condition:
    """The owner in `owner.f` has a feature `key` that passes the test or, if that is None, has no such feature."""
    owner, scheme = terms.dotted(token)[0], scope.setting.scheme
    if owner == META:
        return metadata(key, test, scope, span)
    if owner in scope.nodes:
        has = Has(key, test or ANYTHING, span=span)
        return Word(scope.nodes[owner], has if test else Unlike(has, span=span), span=span)
    if owner not in scope.edges:
        raise scope.undeclared(owner, token.span, "node or edge")
    edge = scope.edges[owner]
    if key in measures.SPANS and test:
        if test != ANYTHING:
            raise error("G006", f"`{token.text}` is a number", span, "compare it with a number")
        return Geometry(scope.setting.scale, span).length(edge.ends, ">=", 0)
    if key == "label" and test:
        return Edge(*edge.ends, test if test == ANYTHING else Spelled(scheme, test), edge.variable, span=span)
    parts = HasParts(scheme, ((terms.part_name(token, scope.setting, key), test),), span=span)
    return Edge(*edge.ends, parts, edge.variable, span=span)
