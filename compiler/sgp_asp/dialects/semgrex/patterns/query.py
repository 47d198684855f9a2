"""A Semgrex pattern on its own, as `search` takes it."""

from sgp_asp.diagnostics import Source, Span
from sgp_asp.dialects.semgrex.patterns.attributes import attribute_named
from sgp_asp.dialects.semgrex.patterns.conditions import lower_conditions
from sgp_asp.dialects.semgrex.patterns.empty_nodes import among_empty_nodes
from sgp_asp.dialects.semgrex.patterns.lowering import lower_search
from sgp_asp.dialects.semgrex.patterns.slips import warn_of_slips
from sgp_asp.dialects.semgrex.patterns.syntax import parse_side
from sgp_asp.dialects.semgrex.patterns.terms import Terms
from sgp_asp.dialects.semgrex.patterns.tokens import scan, span_of, split_conditions
from sgp_asp.graphs.tree import TreeModel
from sgp_asp.ir.patterns import Pattern
from sgp_asp.ir.query import Query


def query(source: Source, as_rule: bool = False) -> Query:
    """A pattern without names is given one, which no user sees, so that its matches have a word to show."""
    whole = Span(source, 0, len(source.text))
    tokens, conditions = split_conditions(scan(source.text, 0, whole.end))
    relations = [token for token in tokens if token.lastgroup == "RELATION"]
    tree = 0 if any(token["operator"] == "@" for token in relations) else None
    if relations and relations[0] is tokens[0] and tokens[0]["RELATION"] == "@" and len(tokens) > 1:
        tokens, tree = tokens[1:], 1
    side = parse_side(tokens, whole)
    terms = Terms(quoting=as_rule)
    search = lower_search(side, tokens, source, terms, as_rule, tree)
    if conditions:
        lower_conditions(search, conditions, whole)
    warn_of_slips(search, [*tokens, *conditions])
    nodes, unique = tuple(search.scope.nodes), None
    if side.uniq is not None:
        unique = tuple(tokens[side.uniq]["unique"].split())
        for name in unique:
            if name not in nodes:
                search.scope.node(name, span_of(source, tokens[side.uniq]))
    pattern = Pattern(nodes or (search.start,), search.conditions(), span=whole)
    if terms.empty_nodes:
        pattern = among_empty_nodes(pattern)
    model = TreeModel(terms.empty_nodes)
    return Query(pattern, model, nodes, unique, tree is not None, attribute_named, tuple(search.warnings))
