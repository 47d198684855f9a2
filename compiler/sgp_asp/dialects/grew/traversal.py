"""The way in which Grew walks through a pattern, which decides how parallel edges are counted.

An unnamed edge by which the walk comes to a new node gives one match for each edge of the graph that fits it. One
whose two ends are already known is only tested.
"""

from collections.abc import Iterable, Iterator, Sequence

from sgp_asp.dialects.grew.syntax import Syntax


def leading_edges(clauses: Sequence[Syntax], nodes: Iterable[str]) -> Iterator[Syntax]:
    """The clauses of the unnamed edges that lead to a new node."""
    exits: dict[str, list[tuple[str, Syntax]]] = {name: [] for name in nodes}
    for clause in clauses:
        ends = [part.text for part in clause.parts[-3::2] if part.text in exits]
        if len(ends) == 2 and clause.kind in ("edge", "named_edge"):
            exits[ends[0]].append((ends[1], clause))
        elif len(ends) == 2 and clause.kind == "comparison" and clause.parts[1].text in ("<", ">"):
            exits[ends[0]].append((ends[1], clause))
            exits[ends[1]].append((ends[0], clause))
    reached = {name for each in exits.values() for name, _ in each}
    # A stack, which has the nodes that nothing leads to on top, and among them the last in the alphabet.
    pending: list[tuple[str, Syntax | None]] = [
        (name, None) for name in sorted(exits, key=lambda name: (name not in reached, name))
    ]
    known = set()
    while pending:
        name, way = pending.pop()
        if name not in known:
            known.add(name)
            if way and way.kind == "edge":
                yield way
            steps = sorted(exits[name], key=_precedence)
            pending += steps


def _precedence(step: tuple[str, Syntax]) -> tuple[str, int, int, str]:
    """The walk takes the greatest step first: by the name that it leads to, then by the kind of its clause."""
    name, clause = step
    if clause.kind == "comparison":
        return name, 0, 0, ""
    if clause.kind == "named_edge":
        return name, 2, 0, clause.parts[0].text
    label = clause.parts[1]
    kind = "any_label" if label.all("CARET") else label.kind
    return name, 1, ("label_list", "any_label", "label_regex", "label_parts").index(kind), label.text
