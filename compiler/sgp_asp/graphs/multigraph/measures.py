"""Numbers that describe what hangs from a node. Rules read them as attributes, which change whenever an edge does."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from sgp_asp.graphs.multigraph.labels import CORE, ENHANCED, Scheme, parts_of
from sgp_asp.graphs.multigraph.reading import Link

OUT_DEGREE = "__out__"
PROJECTION, CONTINUOUS, CONSTITUENT, HEIGHT = (
    "__proj_size__",
    "__cont_proj_size__",
    "__constituent_size__",
    "__height__",
)
MEASURES = frozenset((OUT_DEGREE, PROJECTION, CONTINUOUS, CONSTITUENT, HEIGHT))

# Relations are told by the first part of their label. None is a label that has no such part.
_NOT_COUNTED = frozenset((None, "punct"))
_OUTSIDE_A_CONSTITUENT = _NOT_COUNTED | {
    "appos", "conj", "discourse", "list", "orphan", "parataxis", "reparandum", "vocative",
}  # fmt: skip

_Dependents = list[tuple[int, str | None]]


def measure(name: str, size: int, links: Iterable[Link], scheme: Scheme) -> list[str | None]:
    """One of `MEASURES` for each of `size` nodes. A node from which a cycle can be reached has no size or height."""
    if name == OUT_DEGREE:
        degrees = Counter(head for head, _, _ in links)
        return [str(degrees[node]) for node in range(size)]
    below: list[_Dependents] = [[] for _ in range(size)]
    for head, dependent, label in links:
        if (parts := parts_of(scheme, label)).get(ENHANCED) != "yes":
            below[head].append((dependent, parts.get(CORE)))
    values = _heights(below) if name == HEIGHT else _sizes(name, below)
    return [str(values[node]) if node in values else None for node in range(size)]


def _bottom_up(below: list[_Dependents]) -> list[int]:
    """Each node after its dependents, leaving out those in or above a cycle."""
    sorter = TopologicalSorter({node: [dependent for dependent, _ in each] for node, each in enumerate(below)})
    with suppress(CycleError):
        sorter.prepare()
    order: list[int] = []
    while ready := sorter.get_ready():
        order += ready
        sorter.done(*ready)
    return order


def _heights(below: list[_Dependents]) -> dict[int, int]:
    heights: dict[int, int] = {}
    for node in _bottom_up(below):
        counted = (heights[dependent] for dependent, relation in below[node] if relation not in _NOT_COUNTED)
        heights[node] = 1 + max(counted, default=0)
    return heights


def _sizes(name: str, below: list[_Dependents]) -> dict[int, int]:
    """A projection maps nodes to weights. Punctuation inside it weighs 0, so that it leaves no gap."""
    left_out = _OUTSIDE_A_CONSTITUENT if name == CONSTITUENT else _NOT_COUNTED
    projections: dict[int, Counter[int]] = {}
    sizes = {}
    for node in _bottom_up(below):
        whole, own = Counter([node]), Counter([node])
        for dependent, relation in below[node]:
            part = projections[dependent]
            whole.update(dict.fromkeys(part, 0) if relation in _NOT_COUNTED else part)
            if relation not in left_out:
                own.update(part)
        projections[node] = whole
        sizes[node] = _unbroken(own, node) if name == CONTINUOUS else own.total()
    return sizes


def _unbroken(projection: Counter[int], node: int) -> int:
    """The weight of the stretch of adjacent nodes around one."""
    first = last = node
    while first - 1 in projection:
        first -= 1
    while last + 1 in projection:
        last += 1
    return sum(projection[each] for each in range(first, last + 1))
