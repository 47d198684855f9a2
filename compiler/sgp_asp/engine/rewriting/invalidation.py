"""The read sets of a package's rules, and so what each edit can do to their matches.

An edit can make a condition *suspect*: it may now be false of a match that the solver found, and is re-checked. It can
also *enable* a rule, which may now have a match that the solver did not find. For example, adding an edge `obj` makes
`without { X -[obj]-> * }` suspect, and may enable a rule with `X -[obj]-> Y` in its pattern.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache, partial
from itertools import count
from typing import NamedTuple, assert_never

from sgp_asp.engine.rewriting.bindings import Bindings, SlotLayout
from sgp_asp.engine.rewriting.recheck import Check, Rechecker, shared_variables
from sgp_asp.engine.rewriting.sieve import Sieve
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.graphs.multigraph.reading import Link
from sgp_asp.ir.access import AttributeRead, EdgeRead, LabelRead, OrderRead, Read, atom_reads, signed_atoms
from sgp_asp.ir.descriptions import ANYTHING
from sgp_asp.ir.memo import Memo, acceptor
from sgp_asp.ir.patterns import (
    And,
    Atom,
    Condition,
    Edge,
    conjuncts,
    mentioned,
    variables,
)
from sgp_asp.ir.rules import Rule

_MOST_EDGES_FOR_A_CLOSER_LOOK = 100

_Question = tuple[int, Link, bool | None]
"""Enablings as bits, and the edge that came (True) or went (False). A node that changed is a loop, with None."""


class Doubts:
    """What the edits to one graph have put in doubt since the solver saw it."""

    __slots__ = ("put_off", "put_off_mask", "recent", "suspect")

    def __init__(self) -> None:
        self.suspect = 0
        """The conditions to check again, as bits."""
        self.recent: list[_Question] = []
        self.put_off: list[_Question] = []
        self.put_off_mask = 0


class _Condition:
    """One top-level condition of a rule, to be checked again for a match."""

    def __init__(self, condition: Condition, bit: int, names: frozenset[str], layout: SlotLayout) -> None:
        self.condition, self.bit, self._names, self._layout = condition, bit, names, layout

    @cached_property
    def checks(self) -> tuple[Check, Check | None]:
        """Whether it may hold; and, if that is not the same thing, whether it must."""
        rechecker = Rechecker(self._layout)
        may = rechecker.check(self.condition, self._names, guess=True)
        return may, None if rechecker.exact else rechecker.check(self.condition, self._names, guess=False)


class _Enabling:
    """The question whether a rule may match with the variables of one atom at the place of an edit."""

    def __init__(self, index: int, rule: Rule, layout: SlotLayout, places: Sequence[str | None]) -> None:
        self.rule, self.places = index, places
        self._whole, self._layout = And(rule.pattern.conditions), layout
        self._names = rule.pattern.names
        self._known = frozenset(filter(None, places))
        self.bindings: Bindings = [index, *([None] * len(layout.slots)), ()]
        self.slots = [layout.slots[name] if name else 0 for name in places]
        """Where the head (or the node), the dependent and the edge go. Slot 0 takes what is not wanted."""

    @cached_property
    def check(self) -> Check:
        return Rechecker(self._layout).check(self._whole, self._known, guess=True)

    @cached_property
    def is_news(self) -> Check:
        """A closer look, which passes over the matches that the solver has found. The last binding holds those."""
        rule, end = self.rule, len(self._names) + 1
        return Rechecker(self._layout).may_hold_with(
            self._whole, self._known, self._names, lambda graph, bound: [rule, *bound[1:end]] not in bound[-1]
        )


class _Dependency(NamedTuple):
    """One thing that a rule reads. With no `accepts`, any change of the value may spoil a match or make one."""

    accepts: Callable[[str], bool] | None
    wanted: bool
    bit: int
    enabling: int


_Effect = tuple[int, int]
"""The conditions that are suspect and the enablings that are worth asking, both as bits."""


class ReadSets:
    def __init__(self, rules: Sequence[Rule], layouts: Sequence[SlotLayout], sieve: Sieve) -> None:
        self._sieve = sieve
        self._labels: list[_Dependency] = []
        self._attributes: dict[str, list[_Dependency]] = {}
        self._conditions: list[list[_Condition]] = []
        self._edges: list[list[int]] = []
        """For each rule, the slots of the edges that a match stands or falls with."""
        self._enablings: list[_Enabling] = []
        """In the order of their rules, so the highest bit of a set is of the rule that is tried first."""
        self._first_enabling: list[int] = []
        self._layouts, self._bits = layouts, count()
        for index, (rule, layout) in enumerate(zip(rules, layouts, strict=True)):
            self._first_enabling.append(len(self._enablings))
            self._add(index, rule, layout)
        self._anywhere = sum(1 << number for number, each in enumerate(self._enablings) if not any(each.slots))
        """The enablings that look at the whole graph, and so have one answer for all edits."""
        self._of_link = [Memo(partial(self._effect_of_link, added), 16_384).__getitem__ for added in (False, True)]
        self._of_value = lru_cache(maxsize=4096)(self._effect_of_value)
        self._admitting = [Memo(partial(self._admitted, place), 16_384).__getitem__ for place in (0, 1)]

    def note(self, graph: Multigraph, doubts: Doubts) -> None:
        """Add to the doubts what the graph's latest edits give rise to."""
        for link, added in graph.link_changes.items():
            suspect, asked = self._of_link[added](link[2])
            doubts.suspect |= suspect
            if asked:
                keys, (as_head, as_dependent) = graph.column(self._sieve.key), self._admitting
                if asked := asked & as_head(keys[link[0]]) & as_dependent(keys[link[1]]):
                    doubts.recent.append((asked, link, added))
        if not graph.old_values:
            return
        for (node, attribute), old in graph.old_values.items():
            if attribute in self._attributes:
                suspect, asked = self._of_value(attribute, old, graph.features[node].get(attribute))
                doubts.suspect |= suspect
                if asked and (asked := asked & self._admitting[0](graph.column(self._sieve.key)[node])):
                    doubts.recent.append((asked, (node, node, ""), None))

    def enabled(self, graph: Multigraph, doubts: Doubts, matches: list[Bindings], rule: int) -> int:
        """Of this rule and those that are tried before it, the ones that the edits may have given a new match, as bits.

        Questions about the other rules are put off: by their turn the edit may be undone, or the solver needed anyway.
        """
        first, questions = self._first_enabling[rule], doubts.recent
        if doubts.put_off_mask >> first:
            questions += doubts.put_off
            doubts.put_off, doubts.put_off_mask = [], 0
        answered = rules = 0
        for asked, link, added in questions:
            if added is not None and added != (link in graph.links):
                continue
            asked &= ~answered
            answered |= asked & self._anywhere
            while (number := asked.bit_length() - 1) >= first:
                asked ^= 1 << number
                enabling = self._enablings[number]
                bound, (head, dependent, edge) = enabling.bindings, enabling.slots
                bound[head], bound[dependent], bound[edge] = link[0], link[1], link
                if not rules >> enabling.rule & 1 and enabling.check(graph, bound):
                    bound[-1] = matches
                    if len(graph.links) > _MOST_EDGES_FOR_A_CLOSER_LOOK or enabling.is_news(graph, bound):
                        rules |= 1 << enabling.rule
            if asked:
                doubts.put_off.append((asked, link, added))
                doubts.put_off_mask |= asked
        questions.clear()
        return rules

    def still_matches(self, graph: Multigraph, match: Bindings, suspect: int) -> bool | None:
        """None if only the solver can tell."""
        rule = match[0]
        for slot in self._edges[rule]:
            if match[slot] not in graph.links:
                return False
        verdict: bool | None = True
        for condition in self._conditions[rule]:
            if suspect & condition.bit:
                may, must = condition.checks
                bound = match + self._layouts[rule].padding
                if not may(graph, bound):
                    return False
                if must and not must(graph, bound):
                    verdict = None
        return verdict

    def keep_certain(self, graph: Multigraph, matches: list[Bindings], suspect: int, unknown: int) -> int:
        """Drop the matches that are gone or of `unknown` rules. Gives those rules, and any with a doubtful match."""
        kept = []
        for match in matches:
            if not unknown >> match[0] & 1:
                if holds := self.still_matches(graph, match, suspect):
                    kept.append(match)
                elif holds is None:
                    unknown |= 1 << match[0]
        matches[:] = [match for match in kept if not unknown >> match[0] & 1]
        return unknown

    def _admitted(self, place: int, key: str | None) -> int:
        """The enablings in whose first or second place a node can stand that has this value of the sieve's key."""
        places = [(each.rule, each.places[place]) for each in self._enablings]
        admitted = {variable for variable in set(places) if self._sieve.admits(*variable, key)}
        return sum(1 << number for number, variable in enumerate(places) if variable in admitted)

    def _effect_of_link(self, added: bool, label: str) -> _Effect:
        touched = [each for each in self._labels if each.accepts and each.accepts(label)]
        return _effect([(each, each.wanted == added) for each in touched])

    def _effect_of_value(self, attribute: str, old: str | None, new: str | None) -> _Effect:
        touched: list[tuple[_Dependency, bool]] = []
        for dependency in self._attributes[attribute]:
            if dependency.accepts is None:
                touched += [(dependency, True), (dependency, False)]
            elif (now := new is not None and dependency.accepts(new)) != (old is not None and dependency.accepts(old)):
                touched.append((dependency, now == dependency.wanted))
        return _effect(touched)

    def _add(self, index: int, rule: Rule, layout: SlotLayout) -> None:
        names, parts = frozenset(rule.pattern.names), conjuncts(*rule.pattern.conditions)
        outermost = {name for part in parts if isinstance(part, Atom) for name in variables(part)}
        declaring = {part.name: part for part in reversed(parts) if isinstance(part, Edge) and part.name}
        conditions = [_Condition(each, 1 << next(self._bits), names, layout) for each in _independent(parts, names)]
        edges = [part for part in parts if isinstance(part, Edge) and part.layer == BASIC and part.name in names]
        self._edges.append(sorted({layout.slots[edge.name] for edge in edges if edge.name}))
        self._conditions.append([each for each in conditions if each.condition not in (*edges, And(()))])

        @cache
        def numbered(places: tuple[str | None, ...]) -> int:
            self._enablings.append(_Enabling(index, rule, layout, places))
            return 1 << len(self._enablings) - 1

        def enabling(*places: str | None) -> int:
            return numbered(tuple(name if name in outermost else None for name in places))

        for condition in conditions:
            for atom, wanted in signed_atoms(condition.condition):
                # A further test on a named edge cannot change: with another label it would be another edge.
                if not isinstance(atom, Edge) or declaring.get(atom.name or "", atom) is atom:
                    for read in atom_reads(atom, wanted):
                        self._note(read, condition.bit, enabling)

    def _note(self, read: Read, bit: int, enabling: Callable[..., int]) -> None:
        match read:
            case AttributeRead():
                if read.attribute in MEASURES:
                    # Any edge that comes or goes can change the measure of any node, either way.
                    anywhere = enabling(None, None, None)
                    self._labels += [_Dependency(ANYTHING.accepts, added, bit, anywhere) for added in (True, False)]
                accepts = acceptor(read.test) if read.test else None
                dependency = _Dependency(accepts, read.wanted, bit, enabling(read.node, None, None))
                self._attributes.setdefault(read.attribute, []).append(dependency)
            case EdgeRead(edge=edge):
                if read.layer == BASIC:
                    places = (edge.head, edge.dependent, edge.name) if edge else (None, None, None)
                    self._labels.append(_Dependency(acceptor(read.label), read.wanted, bit, enabling(*places)))
            case LabelRead():
                pass  # With another label it is another edge, which the `EdgeRead` of its declaration notices.
            case OrderRead():
                pass  # After any change of word order the solver is asked afresh.
            case _:
                assert_never(read)


def _effect(touched: Sequence[tuple[_Dependency, bool]]) -> _Effect:
    """Each dependency comes with whether the edit helps its condition to hold."""
    bits = {dependency.bit for dependency, welcome in touched if not welcome}
    return sum(bits), sum({dependency.enabling for dependency, welcome in touched if welcome})


def _independent(parts: list[Condition], names: frozenset[str]) -> list[Condition]:
    """The parts, with those that share a variable that the match does not give made into one."""
    hidden = shared_variables(parts) - names
    tied = tuple(part for part in parts if mentioned(part) & hidden)
    return [*(part for part in parts if not mentioned(part) & hidden), And(tied)]
