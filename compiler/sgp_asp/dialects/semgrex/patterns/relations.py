"""What each relation of Semgrex asks of the two words that it joins."""

from collections.abc import Callable
from typing import NamedTuple

from sgp_asp.diagnostics import Span
from sgp_asp.graphs.aligned import ALIGNED
from sgp_asp.ir.descriptions import ANYTHING, ValueTest
from sgp_asp.ir.patterns import And, Condition, Distance, Edge, Not, Path, Same

DOWN = frozenset({">", ">++", ">--"})
UP = frozenset({"<", "<++", "<--"})
PATHS = frozenset({">>", "<<"})
ENDS_OF_A_PHRASE = frozenset({"first", "last"})


class Order(NamedTuple):
    rightwards: bool
    most: int | None

    def between(self, source: str, target: str, where: Span) -> Distance:
        left, right = (source, target) if self.rightwards else (target, source)
        return Distance(left, right, 1, self.most, span=where)


_NEXT, _PREVIOUS, _LATER, _EARLIER = Order(True, 1), Order(False, 1), Order(True, None), Order(False, None)
ORDER_OF = {
    **{".": _NEXT, "-": _PREVIOUS, "..": _LATER, "--": _EARLIER},
    **{"$+": _NEXT, "$-": _PREVIOUS, "$++": _LATER, "$--": _EARLIER},
    **{">++": _LATER, ">--": _EARLIER, "<++": _LATER, "<--": _EARLIER},
}


def unlabelled(operator: str, source: str, target: str, fresh: Callable[[], str], where: Span) -> list[Condition]:
    """A relation that tests no label: order, siblings, identity, alignment, or an end of a phrase."""
    if operator == "==":
        return [Same(source, target, span=where)]
    if operator == "@":
        return [Edge(source, target, layer=ALIGNED, span=where)]
    if operator in ENDS_OF_A_PHRASE:
        other = fresh()
        beyond = (_EARLIER if operator == "first" else _LATER).between(target, other, where)
        return [Path(source, target, 0, span=where), Not(And((Path(source, other, 0, span=where), beyond)), span=where)]
    order = ORDER_OF[operator].between(source, target, where)
    if operator[0] != "$":
        return [order]
    head = fresh()
    return [Edge(head, source, span=where), Edge(head, target, span=where), order]


def path(
    operator: str,
    ends: tuple[str, str],
    steps: tuple[int, int | None],
    label: ValueTest | None,
    joint: str,
    layer: str,
    where: Span,
) -> tuple[list[Condition], Edge | None]:
    """`>>` or `<<`, and the edge whose label it tests: the one furthest from where it starts.

    `joint` is a spare variable for the word where that edge meets the rest of the path.
    """
    (source, target), (least, most) = ends, steps
    top, bottom = (source, target) if operator == ">>" else (target, source)
    if label is None:
        return [Path(top, bottom, least, most, layer=layer, span=where)], None
    rest = least - 1, None if most is None else most - 1, ANYTHING, layer
    if operator == ">>":
        return [Path(top, joint, *rest, span=where)], Edge(joint, bottom, label, layer=layer, span=where)
    return [Path(joint, bottom, *rest, span=where)], Edge(top, joint, label, layer=layer, span=where)
