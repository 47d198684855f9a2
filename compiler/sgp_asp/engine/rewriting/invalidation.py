"""What the rules of a package read, and so what each edit can do to their matches.

An edit can *shake* a condition, which may then be false of a match that the solver found. And it can *open* a rule,
which may then have a match that the solver did not find. Both are told from the values that were written.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from sgp_asp.engine.rewriting.bindings import Bindings, Layout
from sgp_asp.engine.rewriting.recheck import Check, Glance, acceptor, shared_variables
from sgp_asp.engine.rewriting.sieve import Sieve
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.ir.descriptions import ANYTHING, Description, Has, Unlike
from sgp_asp.ir.patterns import (
    And,
    Atom,
    Condition,
    Edge,
    Not,
    Or,
    Path,
    Word,
    attributes_read,
    conjuncts,
    mentioned,
    values_of,
    variables,
)
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import AttributeOf, readings

NO_RULE = -1


class _Condition:
    """One top-level condition of a rule, to be checked again for a match."""

    def __init__(self, condition: Condition, bit: int, names: frozenset[str], layout: Layout) -> None:
        self.condition, self.bit, self._names, self._layout = condition, bit, names, layout

    @cached_property
    def checks(self) -> tuple[Check, Check | None]:
        """Whether it may hold; and, if that is not the same thing, whether it must."""
        glance = Glance(self._layout)
        may = glance.check(self.condition, self._names, guess=True)
        return may, None if glance.exact else glance.check(self.condition, self._names, guess=False)


class _Opening:
    """The question whether a rule may match with the variables of one atom at the place of an edit."""

    def __init__(self, index: int, rule: Rule, layout: Layout, places: Sequence[str | None], sieve: Sieve) -> None:
        self.rule = index
        self._admits = [sieve.admits(index, name) for name in places]
        self._whole, self._layout = And(rule.pattern.conditions), layout
        self._known = frozenset(filter(None, places))
        self.bindings: Bindings = [index, *([None] * len(layout.slots))]
        self.slots = [layout.slots[name] if name else 0 for name in places]
        """Where the head, the dependent and the edge go, or the node. Slot 0 takes what is not wanted."""

    def admits(self, keys: Sequence[str | None]) -> bool:
        """Whether nodes with these values of the sieve's key are worth a `check`."""
        return all(admits(key) for admits, key in zip(self._admits, keys, strict=False))

    @cached_property
    def check(self) -> Check:
        return Glance(self._layout).check(self._whole, self._known, guess=True)


class _Reading(NamedTuple):
    """One thing that a rule reads. With no `accepts`, any change of the value counts, for good and for ill."""

    accepts: Callable[[str], bool] | None
    wanted: bool
    bit: int
    opening: _Opening


_Effect = tuple[int, list[_Opening]]
"""The conditions that are shaken, as bits, and the rules that may be opened, the one that is tried first leading."""


class Footprints:
    def __init__(self, rules: Sequence[Rule], layouts: Sequence[Layout], sieve: Sieve) -> None:
        self._sieve = sieve
        self._labels: list[_Reading] = []
        self._attributes: dict[str, list[_Reading]] = {}
        self._conditions: list[list[_Condition]] = []
        self._layouts = layouts
        for index, (rule, layout) in enumerate(zip(rules, layouts, strict=True)):
            self._add(index, rule, layout)
        self._of_link = lru_cache(maxsize=16_384)(self._effect_of_link)
        self._of_value = lru_cache(maxsize=4096)(self._effect_of_value)

    def effects(self, graph: Multigraph, opened: int) -> tuple[int, int]:
        """What the graph's recorded changes shake; and the last rule that they open, or `opened` if that is later."""
        shaken, keys = 0, graph.column(self._sieve.key)
        for link, added in graph.link_changes.items():
            bits, openings = self._of_link(link[2], added, keys[link[0]], keys[link[1]])
            shaken |= bits
            for opening in openings:
                if opening.rule <= opened:
                    break
                bound, (head, dependent, edge) = opening.bindings, opening.slots
                bound[head], bound[dependent], bound[edge] = link[0], link[1], link
                if opening.check(graph, bound):
                    opened = opening.rule
        for (node, attribute), old in graph.old_values.items():
            if attribute not in self._attributes:
                continue
            bits, openings = self._of_value(attribute, old, graph.features[node].get(attribute), keys[node])
            shaken |= bits
            for opening in openings:
                if opening.rule <= opened:
                    break
                opening.bindings[opening.slots[0]] = node
                if opening.check(graph, opening.bindings):
                    opened = opening.rule
        return shaken, opened

    def still_matches(self, graph: Multigraph, match: Bindings, shaken: int) -> bool | None:
        """None if only the solver can tell."""
        verdict: bool | None = True
        bound = match + self._layouts[match[0]].padding
        for condition in self._conditions[match[0]]:
            if shaken & condition.bit:
                may, must = condition.checks
                if not may(graph, bound):
                    return False
                if must and not must(graph, bound):
                    verdict = None
        return verdict

    def _effect_of_link(self, label: str, added: bool, *keys: str | None) -> _Effect:
        readings = [reading for reading in self._labels if reading.accepts and reading.accepts(label)]
        return _effect([(reading, reading.wanted == added) for reading in readings], keys)

    def _effect_of_value(self, attribute: str, old: str | None, new: str | None, key: str | None) -> _Effect:
        touched: list[tuple[_Reading, bool]] = []
        for reading in self._attributes[attribute]:
            if reading.accepts is None:
                touched += [(reading, True), (reading, False)]
            elif (now := new is not None and reading.accepts(new)) != (old is not None and reading.accepts(old)):
                touched.append((reading, now == reading.wanted))
        return _effect(touched, [key])

    def _add(self, index: int, rule: Rule, layout: Layout) -> None:
        names, parts = frozenset(rule.pattern.names), conjuncts(*rule.pattern.conditions)
        outermost = {name for part in parts if not isinstance(part, Not | Or) for name in variables(part)}  # type: ignore[arg-type]
        declaring = {part.name: part for part in reversed(parts) if isinstance(part, Edge) and part.name}
        first_bit = sum(map(len, self._conditions))
        conditions = [
            _Condition(condition, 1 << number, names, layout)
            for number, condition in enumerate(_independent(parts, names), first_bit)
        ]
        self._conditions.append(conditions)

        def opening(*places: str | None) -> _Opening:
            return _Opening(index, rule, layout, [name if name in outermost else None for name in places], self._sieve)

        for condition in conditions:
            for atom, wanted in _signed_atoms(condition.condition, True):
                # A further test on a named edge cannot change: with another label it would be another edge.
                if not isinstance(atom, Edge) or declaring.get(atom.name or "", atom) is atom:
                    self._note(atom, wanted, condition.bit, opening)

    def _note(self, atom: Atom, wanted: bool, bit: int, opening: Callable[..., _Opening]) -> None:
        if not MEASURES.isdisjoint(attributes_read(atom)):
            # Any edge that comes or goes can change the measure of any node, either way.
            anywhere = opening(None, None, None)
            self._labels += [_Reading(ANYTHING.accepts, added, bit, anywhere) for added in (True, False)]
        if isinstance(atom, Edge | Path) and atom.layer == BASIC:
            places = (atom.head, atom.dependent, atom.name) if isinstance(atom, Edge) else (None, None, None)
            self._labels.append(_Reading(acceptor(atom.label), wanted, bit, opening(*places)))
        elif isinstance(atom, Word):
            for has, sign in _signed_tests(atom.description, wanted):
                reading = _Reading(acceptor(has.test), sign, bit, opening(atom.node))
                self._attributes.setdefault(has.attribute, []).append(reading)
        for read in (read for value in values_of(atom) for read in readings(value)):
            if isinstance(read, AttributeOf):
                self._attributes.setdefault(read.attribute, []).append(_Reading(None, wanted, bit, opening(read.node)))


def _effect(touched: Sequence[tuple[_Reading, bool]], keys: Sequence[str | None]) -> _Effect:
    """Each reading comes with whether the edit is to its liking."""
    bits = {reading.bit for reading, welcome in touched if not welcome}
    openings = {(each.opening.rule, *each.opening.slots): each.opening for each, welcome in touched if welcome}
    return sum(bits), [opening for _, opening in sorted(openings.items(), reverse=True) if opening.admits(keys)]


def _independent(parts: list[Condition], names: frozenset[str]) -> list[Condition]:
    """The parts, with those that share a variable that the match does not give made into one."""
    hidden = shared_variables(parts) - names
    tied = tuple(part for part in parts if mentioned(part) & hidden)
    return [*(part for part in parts if not mentioned(part) & hidden), And(tied)]


def _signed_atoms(condition: Condition, wanted: bool) -> Iterator[tuple[Atom, bool]]:
    """Each atom, with whether the condition gains from its being true."""
    if isinstance(condition, Not):
        yield from _signed_atoms(condition.part, not wanted)
    elif isinstance(condition, And | Or):
        for part in condition.parts:
            yield from _signed_atoms(part, wanted)
    else:
        yield condition, wanted


def _signed_tests(description: Description, wanted: bool) -> Iterator[tuple[Has, bool]]:
    if isinstance(description, Has):
        yield description, wanted
    elif isinstance(description, Unlike):
        yield from _signed_tests(description.part, not wanted)
    else:
        for part in description.parts:
            yield from _signed_tests(part, wanted)
