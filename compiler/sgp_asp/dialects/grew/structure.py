"""Formulas for the shape of a whole graph, and for where words and edges lie in the word order."""

from collections.abc import Callable
from math import ceil, floor

from sgp_asp.diagnostics import Span
from sgp_asp.ir.descriptions import Except, ValueTest
from sgp_asp.ir.labels import HasParts
from sgp_asp.ir.patterns import And, Compare, Condition, Distance, Distinct, Edge, Not, Or, Path, Word
from sgp_asp.ir.values import LabelOf
from sgp_asp.records import dataclass

Ends = tuple[str, str]
_Range = tuple[int | None, int | None]

PROPERTIES = tuple(f"is_{no}{name}" for name in ("tree", "forest", "cyclic", "projective") for no in ("", "not_"))


@dataclass(frozen=True)
class Geometry:
    """Builds the formulas of one clause. `scale` is that of `Distance`."""

    scale: str | None
    span: Span

    def _all(self, *parts: Condition) -> Condition:
        return parts[0] if len(parts) == 1 else And(parts, span=self.span)

    def _any(self, *parts: Condition) -> Condition:
        return parts[0] if len(parts) == 1 else Or(parts, span=self.span)

    def gap(self, left: str, right: str, least: int | None = 1, most: int | None = None) -> Condition:
        return Distance(left, right, least, most, self.scale, span=self.span)

    def delta(self, ends: Ends, operator: str, bound: float) -> Condition:
        """The signed distance from one node to another, compared with a number."""
        return self._any(*(self.gap(*ends, *allowed) for allowed in _ranges(operator, bound)))

    def length(self, ends: Ends, operator: str, bound: float) -> Condition:
        ranges = [(max(least or 0, 0), most) for least, most in _ranges(operator, bound)]
        return self._any(*(self.gap(*pair, *allowed) for allowed in ranges for pair in _turns(ends)))

    def inside(self, node: str, edge: Ends) -> Condition:
        return self._any(*(self._all(self.gap(left, node), self.gap(node, right)) for left, right in _turns(edge)))

    def crossing(self, one: Ends, other: Ends) -> Condition:
        return self._any(self._crossing_from_left(one, other), self._crossing_from_left(other, one))

    def _crossing_from_left(self, one: Ends, other: Ends) -> Condition:
        return self._for_some_turn(one, other, lambda a, b, c, d: [self.gap(a, c), self.gap(c, b), self.gap(b, d)])

    def disjoint(self, one: Ends, other: Ends) -> Condition:
        """They share at most an end."""

        def in_a_row(a: str, b: str, c: str, d: str) -> list[Condition]:
            return [self.gap(a, b, 0), self.gap(b, c, 0), self.gap(c, d, 0)]

        return self._any(self._for_some_turn(one, other, in_a_row), self._for_some_turn(other, one, in_a_row))

    def covered(self, inner: Ends, outer: Ends) -> Condition:
        """`outer` spans all that `inner` does, and more."""

        def nested(a: str, b: str, c: str, d: str) -> list[Condition]:
            within = [self.gap(c, a, 0), self.gap(a, b, 0), self.gap(b, d, 0), self.gap(c, b), self.gap(a, d)]
            return [*within, self._any(self.gap(c, a), self.gap(b, d))]

        return self._for_some_turn(inner, outer, nested)

    def _for_some_turn(
        self, one: Ends, other: Ends, holds: Callable[[str, str, str, str], list[Condition]]
    ) -> Condition:
        return self._any(*(self._all(*holds(*first, *second)) for first in _turns(one) for second in _turns(other)))

    def property(self, name: str, enhanced: HasParts, fresh: Callable[[str], str]) -> Condition:
        """One of `PROPERTIES`. Enhanced edges do not count."""
        basic = Except(enhanced, span=self.span)
        shape = name.rpartition("_")[2]
        if shape == "projective":
            one, other = (fresh("a"), fresh("b")), (fresh("c"), fresh("d"))
            edges = (Edge(*ends, basic, span=self.span) for ends in (one, other))
            faults = [self._all(*edges, self._crossing_from_left(one, other))]
        else:
            node = fresh("node")
            faults = [Path(node, node, label=basic, span=self.span)]
            faults += [self._two_heads(basic, fresh)] if shape != "cyclic" else []
            faults += [self._two_roots(basic, fresh)] if shape == "tree" else []
        if name.startswith("is_not_") != (shape == "cyclic"):
            return self._any(*faults)
        return self._all(*(Not(fault, span=self.span) for fault in faults))

    def _two_heads(self, basic: ValueTest, fresh: Callable[[str], str]) -> Condition:
        span = self.span
        node, heads, names = fresh("node"), (fresh("head"), fresh("head")), (fresh("edge"), fresh("edge"))
        edges = (Edge(head, node, basic, name, span=span) for head, name in zip(heads, names, strict=True))
        labels_differ = Compare(LabelOf(names[0]), "!=", LabelOf(names[1]), span=span)
        return self._all(*edges, self._any(Distinct(heads, span=span), labels_differ))

    def _two_roots(self, basic: ValueTest, fresh: Callable[[str], str]) -> Condition:
        span, roots = self.span, (fresh("root"), fresh("root"))
        headless = (Not(Edge(fresh("head"), root, basic, span=span), span=span) for root in roots)
        return self._all(*(Word(root, span=span) for root in roots), Distinct(roots, span=span), *headless)


def _turns(ends: Ends) -> tuple[Ends, Ends]:
    return ends, (ends[1], ends[0])


def _ranges(operator: str, bound: float) -> list[_Range]:
    """The whole numbers that stand in a relation to `bound`."""
    # No sentence is this long, and clingo's numbers have 32 bits.
    bound = max(-1e9, min(bound, 1e9))
    below, above = (None, ceil(bound) - 1), (floor(bound) + 1, None)
    ranges: dict[str, list[_Range]] = {
        "=": [(ceil(bound), floor(bound))],
        "<>": [below, above],
        "<": [below],
        ">": [above],
        "<=": [(None, floor(bound))],
        ">=": [(ceil(bound), None)],
    }
    return ranges[operator]
