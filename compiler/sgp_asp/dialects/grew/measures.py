"""Measures of one node, such as `proj_size(X)`, and of the distance between two, such as `length(X,Y)`."""

from typing import NamedTuple

from sgp_asp.diagnostics import error
from sgp_asp.dialects.grew import terms
from sgp_asp.dialects.grew.scope import BlockScope
from sgp_asp.dialects.grew.structure import Ends
from sgp_asp.dialects.grew.syntax import Syntax
from sgp_asp.graphs.multigraph import measures
from sgp_asp.graphs.multigraph.graph import GAPS
from sgp_asp.ir.labels import GapSize
from sgp_asp.ir.patterns import Edge
from sgp_asp.ir.values import AttributeOf, Derived, LabelOf, Value

SPANS = ("length", "delta")
_OF_ONE_NODE = {
    "proj_size": measures.PROJECTION,
    "cont_proj_size": measures.CONTINUOUS,
    "constituent_size": measures.CONSTITUENT,
    "height": measures.HEIGHT,
}


class Extent(NamedTuple):
    """The `delta` of two nodes or, if it is not `signed`, their `length`."""

    ends: Ends
    signed: bool


def measure(call: Syntax, scope: BlockScope) -> Extent | AttributeOf:
    name, *nodes = call.parts
    if name.text not in (*SPANS, *_OF_ONE_NODE):
        known = [*SPANS, *_OF_ONE_NODE]
        raise terms.unknown("measure", name.text, name.span, known, f"there are {', '.join(known)}")
    if len(nodes) != (2 if name.text in SPANS else 1):
        example = f"{name.text}({'X,Y' if name.text in SPANS else 'X'})"
        raise error("G010", f"`{name.text}` has the wrong number of nodes", call.span, f"write, say, `{example}`")
    if name.text in SPANS:
        return Extent((scope.node(nodes[0]), scope.node(nodes[1])), name.text == "delta")
    return AttributeOf(scope.node(nodes[0]), _OF_ONE_NODE[name.text], span=call.span)


def measured(token: Syntax, scope: BlockScope) -> Extent | AttributeOf | None:
    """A call, `e.length` or `e.delta`. None for anything else."""
    if token.kind == "measure":
        return measure(token, scope)
    owner, _, key = token.text.partition(".")
    if token.kind == "NAME" and owner in scope.edges and key in SPANS:
        return Extent(scope.edges[owner].ends, key == "delta")
    return None


def as_value(extent: Extent, token: Syntax, scope: BlockScope) -> Value:
    """Patterns have no arithmetic, so a distance is read from an edge in the layer that joins any two words."""
    name, span = scope.fresh("gap"), token.span
    scope.conditions.append(Edge(*extent.ends, name=name, layer=GAPS, span=span))
    return Derived(LabelOf(name, span=span), GapSize(extent.signed), span=span)
