"""What a pattern means, found by trying every binding. It shares no code with the compiler."""

import itertools
import operator

from sgp_asp.ir import patterns as p
from sgp_asp.ir.descriptions import holds
from sgp_asp.ir.values import AttributeOf, Cell, LabelOf, evaluate, readings

OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# What declares a variable comes before what reads it, and a negation after all that can bind.
ORDER = {p.And: 0, p.Edge: 1, p.Word: 2, p.Lookup: 3, p.Or: 5, p.Not: 6}


def matches(pattern, graph):
    """The sorted distinct bindings of the pattern's names, with -1 for an unbound one."""
    found = _solutions(list(pattern.conditions), {}, graph)
    return sorted({tuple(_number(bound.get(name, -1)) for name in pattern.names) for bound in found})


def _number(value):
    return value[0] if isinstance(value, tuple) else value


def _solutions(pending, bound, graph):
    if not pending:
        yield bound
        return
    first, *rest = sorted(pending, key=lambda condition: ORDER.get(type(condition), 4))
    if isinstance(first, p.And):
        yield from _solutions([*first.parts, *rest], bound, graph)
    elif isinstance(first, p.Or):
        for part in first.parts:
            yield from _solutions([part, *rest], bound, graph)
    elif isinstance(first, p.Not):
        if next(_solutions([first.part], bound, graph), None) is None:
            yield from _solutions(rest, bound, graph)
    else:
        for extended in _extensions(first, bound, graph):
            if _true(first, extended, graph):
                yield from _solutions(rest, extended, graph)


def _extensions(atom, bound, graph):
    domains = {name: graph.nodes() for name in p.variables(atom)}
    if isinstance(atom, p.Edge) and atom.name:
        domains[atom.name] = list(enumerate(graph.edges(atom.layer)))
    if isinstance(atom, p.Lookup):
        domains[atom.row] = range(len(atom.table.rows))
    for cell in (r for value in p.values_of(atom) for r in readings(value) if isinstance(r, Cell)):
        domains[cell.row] = range(len(cell.table.rows))
    free = [name for name in domains if name not in bound]
    for values in itertools.product(*(domains[name] for name in free)):
        yield bound | dict(zip(free, values, strict=True))


def value_of(value, bound, graph):
    def read(reading):
        if isinstance(reading, AttributeOf):
            return graph.column(reading.attribute)[bound[reading.node]]
        if isinstance(reading, LabelOf):
            return bound[reading.edge][1][2]
        return reading.table.rows[bound[reading.row]][reading.column]

    return evaluate(value, read)


def _true(atom, bound, graph):
    match atom:
        case p.Word():
            node = bound[atom.node]
            return holds(
                atom.description,
                lambda has: (value := graph.column(has.attribute)[node]) is not None and has.test.accepts(value),
            )
        case p.Edge():
            edges = [bound[atom.name][1]] if atom.name else graph.edges(atom.layer)
            ends = bound[atom.head], bound[atom.dependent]
            return any(edge[:2] == ends and atom.label.accepts(edge[2]) for edge in edges)
        case p.Path():
            edges = [edge for edge in graph.edges(atom.layer) if atom.label.accepts(edge[2])]
            level = {bound[atom.top]}
            for steps in range((atom.least + len(graph.nodes()) if atom.most is None else atom.most) + 1):
                if steps >= atom.least and bound[atom.bottom] in level:
                    return True
                level = {dependent for head, dependent, _ in edges if head in level}
            return False
        case p.Distance():
            ends = [bound[atom.left], bound[atom.right]]
            if atom.scale:
                ends = [graph.column(atom.scale)[end] for end in ends]
            if None in ends:
                return False
            gap = int(ends[1]) - int(ends[0])
            return (atom.least is None or gap >= atom.least) and (atom.most is None or gap <= atom.most)
        case p.Closer():
            anchor, near, far = bound[atom.anchor], bound[atom.near], bound[atom.far]
            return (abs(near - anchor), near) < (abs(far - anchor), far)
        case p.Same():
            return bound[atom.left] == bound[atom.right]
        case p.Distinct():
            return len({bound[node] for node in atom.nodes}) == len(atom.nodes)
        case p.Lookup():
            row = atom.table.rows[bound[atom.row]]
            return all(row[column] == value_of(value, bound, graph) for column, value in atom.keys)
    return _compare(value_of(atom.left, bound, graph), atom.operator, value_of(atom.right, bound, graph))


def _compare(left, relation, right):
    if left is None or right is None:
        return False
    if relation in ("=", "!="):
        return (left == right) == (relation == "=")
    try:
        return OPERATORS[relation](float(left), float(right))
    except ValueError:
        return False
