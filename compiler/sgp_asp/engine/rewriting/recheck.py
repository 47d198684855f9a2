"""Re-checking a condition after an edit, from the nodes that are already bound and the edges that touch them.

This finds no matches: those all come from the solver. It says whether one of them still holds, or whether an edit may
have made a new one possible. For example, with X bound, `X -[obj]-> Y` takes one look at the edges of X. Where the
answer would take a search, as for a path, it is a guess on the safe side, and the solver is asked.
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Set
from itertools import chain
from typing import assert_never

from sgp_asp.engine.rewriting.bindings import Bindings, SlotLayout
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.features import as_number
from sgp_asp.graphs.multigraph.graph import Multigraph, is_computed
from sgp_asp.ir.descriptions import AllOf, AnyOf, Anything, Description, Has, Unlike, attribute_tests
from sgp_asp.ir.memo import acceptor
from sgp_asp.ir.patterns import (
    And,
    Closer,
    Compare,
    Condition,
    Distance,
    Distinct,
    Edge,
    Lookup,
    Not,
    Or,
    Path,
    Same,
    Word,
    conjuncts,
    mentioned,
)
from sgp_asp.records import replace

Check = Callable[[Multigraph, Bindings], bool]

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MOST_EDGES_FOLLOWED = 3
_CHEAPEST_FIRST = {Word: 0, Distance: 1, Distinct: 2, Compare: 3, Edge: 4}


class Rechecker:
    """Compiles checks for one rule. `exact` stays true as long as none of them had to guess."""

    def __init__(self, layout: SlotLayout) -> None:
        self._layout = layout
        self._slots = layout.slots
        self.exact = True

    def check(self, condition: Condition, bound: frozenset[str], guess: bool) -> Check:
        """Whether the condition holds. Where that cannot be told, the answer is `guess`."""
        parts, needs = _with_needs(condition, bound)
        checks = [self._part(part, bound, guess) for part, need in zip(parts, needs, strict=True) if need <= bound]
        waiting = {index for index, need in enumerate(needs) if not need <= bound}
        probed: set[str] = set()
        edges = [(index, part) for index, part in enumerate(parts) if isinstance(part, Edge) and part.layer == BASIC]
        for index, edge in sorted(edges, key=lambda item: bound.isdisjoint(needs[item[0]])):
            new = needs[index] - bound
            if index not in waiting or (probed and bound.isdisjoint(needs[index])):
                continue
            riders = [other for other, need in enumerate(needs) if other != index and need & new]
            seen = [other for other in riders if needs[other] <= bound | new]
            extra = [_projected(parts[other], bound | new) for other in riders if other not in seen]
            then = [self._part(part, bound | new, guess) for part in (*(parts[i] for i in seen), *filter(None, extra))]
            checks.append(self._edge(edge, bound, _all(then)))
            waiting -= {index, *seen} if probed.isdisjoint(new) else set()
            probed |= new
        return _all([*checks, self._guess(guess)] if waiting else checks)

    def may_hold_with(self, condition: Condition, bound: frozenset[str], names: Iterable[str], last: Check) -> Check:
        """Whether the condition may hold for a binding of the `names` that passes `last`. Slower than `check`."""
        waiting = list(zip(*_with_needs(condition, bound), strict=True))

        def onward(known: frozenset[str], room: int) -> Check:
            checks = [self._part(part, known, True) for part, need in waiting if need <= known]
            waiting[:] = [(part, need) for part, need in waiting if not need <= known]
            for index, (edge, need) in enumerate(waiting if room else ()):
                if isinstance(edge, Edge) and edge.layer == BASIC and edge.name not in known and need & known:
                    del waiting[index]
                    return _all([*checks, self._edge(edge, known, onward(known.union(need), room - 1))])
            return _all([*checks, last] if known.issuperset(names) else checks)

        return onward(bound, _MOST_EDGES_FOLLOWED)

    def _guess(self, guess: bool) -> Check:
        self.exact = False
        return _always if guess else lambda graph, bound: False

    def _part(self, part: Condition, known: frozenset[str], guess: bool) -> Check:
        match part:
            case Word(node, description):
                return _description(description, self._slots[node])
            case Edge() if part.layer == BASIC:
                return self._edge(part, known, _all([]))
            case Distance():
                return self._distance(part)
            case Distinct((one, other)):
                left, right = self._slots[one], self._slots[other]
                return lambda graph, bound: bool(bound[left] != bound[right])
            case Distinct(nodes):
                pick, size = operator.itemgetter(0, *(self._slots[node] for node in nodes)), len(nodes)
                return lambda graph, bound: len(set(pick(bound)[1:])) == size
            case Compare():
                return self._compare(part)
            case Not(inner):
                holds = self.check(inner, known, not guess)
                return lambda graph, bound: not holds(graph, bound)
            case Or(options):
                checks = [self.check(option, known, guess) for option in options]
                return lambda graph, bound: any(check(graph, bound) for check in checks)
            case Edge() | Path() | Closer() | Same() | Lookup() | And():
                return self._guess(guess)
            case _:
                assert_never(part)

    def _edge(self, edge: Edge, known: frozenset[str], then: Check) -> Check:
        """Some edge fits the atom, and `then` holds with the atom's variables bound to it."""
        head, dependent, accepts = self._slots[edge.head], self._slots[edge.dependent], acceptor(edge.label)
        name = self._slots[edge.name] if edge.name else None
        if name and edge.name in known:
            return lambda graph, bound: bound[name] in graph.links and accepts(bound[name][2])
        ends = (edge.head, edge.dependent)
        fixed = [(end, self._slots[variable]) for end, variable in enumerate(ends) if variable in known]
        end, slot = fixed[-1] if fixed else (0, 0)
        both, loop = len(fixed) == 2, head == dependent

        unconditional = then is _always

        def some_edge(graph: Multigraph, bound: Bindings) -> bool:
            anchor = bound[slot]
            for link in graph.around(anchor) if fixed else graph.links:
                if not accepts(link[2]) or (link[end] != anchor and fixed):
                    continue
                if (both and link[0] != bound[head]) or (loop and link[0] != link[1]):
                    continue
                bound[head], bound[dependent], _ = link
                if name:
                    bound[name] = link
                if unconditional or then(graph, bound):
                    return True
            return False

        return some_edge

    def _distance(self, atom: Distance) -> Check:
        """A node's number is its position, if it has one."""
        left, right = self._slots[atom.left], self._slots[atom.right]
        least = float("-inf") if atom.least is None else atom.least
        most = float("inf") if atom.most is None else atom.most
        return lambda graph, bound: (
            least <= bound[right] - bound[left] <= most and bound[left] < graph.ordered > bound[right]
        )

    def _compare(self, atom: Compare) -> Check:
        read_left, read_right = self._layout.reader(atom.left), self._layout.reader(atom.right)
        order, equal = _ORDERS.get(atom.operator), atom.operator == "="

        def compare(graph: Multigraph, bound: Bindings) -> bool:
            left, right = read_left(graph, bound), read_right(graph, bound)
            if left is None or right is None:
                return False
            if order is None:
                return (left == right) == equal
            return bool(as_number(left) and as_number(right) and order(float(left), float(right)))

        return compare


def _with_needs(condition: Condition, bound: frozenset[str]) -> tuple[list[Condition], list[Set[str]]]:
    """The parts, and the variables that each needs from outside itself."""
    parts = sorted(conjuncts(condition), key=lambda part: _CHEAPEST_FIRST.get(type(part), 5))
    names = [mentioned(part) for part in parts]
    shared = bound | _shared(names)
    return parts, [own & shared if isinstance(part, Not | Or) else own for part, own in zip(parts, names, strict=True)]


def shared_variables(parts: Iterable[Condition]) -> frozenset[str]:
    """The variables that more than one of the parts mention."""
    return _shared(map(mentioned, parts))


def _shared(names: Iterable[Iterable[str]]) -> frozenset[str]:
    counts = Counter(chain.from_iterable(names))
    return frozenset(name for name, count in counts.items() if count > 1)


def _projected(part: Condition, known: frozenset[str]) -> Condition | None:
    """What a part that also needs other variables says of the known ones."""
    if isinstance(part, Distinct) and len(nodes := tuple(node for node in part.nodes if node in known)) > 1:
        return replace(part, nodes=nodes)
    return None


def _description(description: Description, slot: int) -> Check:
    match description:
        case Has():
            return _has(description, slot)
        case Unlike():
            fits = _description(description.part, slot)
            return lambda graph, bound: not fits(graph, bound)
        case AllOf() if description.parts and all(map(_is_plain, description.parts)):
            return _features(description.parts, slot)
        case AllOf():
            return _all([_description(part, slot) for part in description.parts])
        case AnyOf():
            checks = [_description(part, slot) for part in description.parts]
            return lambda graph, bound: any(check(graph, bound) for check in checks)
        case _:
            assert_never(description)


def _is_plain(description: Description) -> bool:
    """Whether it is one test of a feature, or the denial of one."""
    test = description.part if isinstance(description, Unlike) else description
    return isinstance(test, Has) and not is_computed(test.attribute)


def _features(parts: Iterable[Description], slot: int) -> Check:
    tests = [
        (has.attribute, acceptor(has.test), isinstance(part, Has)) for part in parts for has in attribute_tests(part)
    ]

    def fits(graph: Multigraph, bound: Bindings) -> bool:
        features = graph.features[bound[slot]]
        for attribute, accepts, wanted in tests:
            if (attribute in features and accepts(features[attribute])) != wanted:
                return False
        return True

    return fits


def _has(has: Has, slot: int) -> Check:
    attribute, accepts = has.attribute, acceptor(has.test)
    if is_computed(attribute):
        return lambda graph, bound: (value := graph.column(attribute)[bound[slot]]) is not None and accepts(value)
    if isinstance(has.test, Anything):
        return lambda graph, bound: attribute in graph.features[bound[slot]]
    return lambda graph, bound: (value := graph.features[bound[slot]].get(attribute)) is not None and accepts(value)


def _always(graph: Multigraph, bound: Bindings) -> bool:
    return True


def _all(checks: Sequence[Check]) -> Check:
    checks = [check for check in checks if check is not _always]
    if not checks:
        return _always
    if len(checks) == 1:
        return checks[0]
    if len(checks) == 2:
        first, second = checks
        return lambda graph, bound: first(graph, bound) and second(graph, bound)

    def every(graph: Multigraph, bound: Bindings) -> bool:
        for check in checks:  # noqa: SIM110 (a generator would take twice as long)
            if not check(graph, bound):
                return False
        return True

    return every
