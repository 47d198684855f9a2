"""The read sets of a package's rules, and so what each edit can do to their matches.

An edit can make a condition *suspect*: it may now be false of a match that the solver found, and is re-checked. It can
also *enable* a rule, which may now have a match that the solver did not find. For example, adding an edge `obj` makes
`without { X -[obj]-> * }` suspect, and may enable a rule with `X -[obj]-> Y` in its pattern.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, assert_never

from sgp_asp.engine.rewriting.bindings import Bindings, SlotLayout
from sgp_asp.engine.rewriting.recheck import Check, Rechecker, shared_variables
from sgp_asp.engine.rewriting.sieve import Sieve
from sgp_asp.graphs.graph import BASIC
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.graphs.multigraph.measures import MEASURES
from sgp_asp.ir.access import AttributeRead, EdgeRead, LabelRead, OrderRead, Read, atom_reads, signed_atoms
from sgp_asp.ir.descriptions import ANYTHING
from sgp_asp.ir.memo import acceptor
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

NO_RULE = -1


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

    def __init__(self, index: int, rule: Rule, layout: SlotLayout, places: Sequence[str | None], sieve: Sieve) -> None:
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
        return Rechecker(self._layout).check(self._whole, self._known, guess=True)


class _Dependency(NamedTuple):
    """One thing that a rule reads. With no `accepts`, any change of the value may spoil a match or make one."""

    accepts: Callable[[str], bool] | None
    wanted: bool
    bit: int
    enabling: _Enabling


_Effect = tuple[int, list[_Enabling]]
"""The conditions that are suspect, as bits, and the rules that may be enabled, in the order in which they are tried."""


class ReadSets:
    def __init__(self, rules: Sequence[Rule], layouts: Sequence[SlotLayout], sieve: Sieve) -> None:
        self._sieve = sieve
        self._labels: list[_Dependency] = []
        self._attributes: dict[str, list[_Dependency]] = {}
        self._conditions: list[list[_Condition]] = []
        self._layouts = layouts
        for index, (rule, layout) in enumerate(zip(rules, layouts, strict=True)):
            self._add(index, rule, layout)
        self._of_link = lru_cache(maxsize=16_384)(self._effect_of_link)
        self._of_value = lru_cache(maxsize=4096)(self._effect_of_value)

    def effects(self, graph: Multigraph, enabled: int) -> tuple[int, int]:
        """The conditions that the edits make suspect; and the last rule that they enable, or `enabled` if later."""
        suspect, keys = 0, graph.column(self._sieve.key)
        for link, added in graph.link_changes.items():
            bits, enablings = self._of_link(link[2], added, keys[link[0]], keys[link[1]])
            suspect |= bits
            for enabling in enablings:
                if enabling.rule <= enabled:
                    break
                bound, (head, dependent, edge) = enabling.bindings, enabling.slots
                bound[head], bound[dependent], bound[edge] = link[0], link[1], link
                if enabling.check(graph, bound):
                    enabled = enabling.rule
        for (node, attribute), old in graph.old_values.items():
            if attribute not in self._attributes:
                continue
            bits, enablings = self._of_value(attribute, old, graph.features[node].get(attribute), keys[node])
            suspect |= bits
            for enabling in enablings:
                if enabling.rule <= enabled:
                    break
                enabling.bindings[enabling.slots[0]] = node
                if enabling.check(graph, enabling.bindings):
                    enabled = enabling.rule
        return suspect, enabled

    def still_matches(self, graph: Multigraph, match: Bindings, suspect: int) -> bool | None:
        """None if only the solver can tell."""
        verdict: bool | None = True
        bound = match + self._layouts[match[0]].padding
        for condition in self._conditions[match[0]]:
            if suspect & condition.bit:
                may, must = condition.checks
                if not may(graph, bound):
                    return False
                if must and not must(graph, bound):
                    verdict = None
        return verdict

    def _effect_of_link(self, label: str, added: bool, *keys: str | None) -> _Effect:
        touched = [each for each in self._labels if each.accepts and each.accepts(label)]
        return _effect([(each, each.wanted == added) for each in touched], keys)

    def _effect_of_value(self, attribute: str, old: str | None, new: str | None, key: str | None) -> _Effect:
        touched: list[tuple[_Dependency, bool]] = []
        for dependency in self._attributes[attribute]:
            if dependency.accepts is None:
                touched += [(dependency, True), (dependency, False)]
            elif (now := new is not None and dependency.accepts(new)) != (old is not None and dependency.accepts(old)):
                touched.append((dependency, now == dependency.wanted))
        return _effect(touched, [key])

    def _add(self, index: int, rule: Rule, layout: SlotLayout) -> None:
        names, parts = frozenset(rule.pattern.names), conjuncts(*rule.pattern.conditions)
        outermost = {name for part in parts if isinstance(part, Atom) for name in variables(part)}
        declaring = {part.name: part for part in reversed(parts) if isinstance(part, Edge) and part.name}
        first_bit = sum(map(len, self._conditions))
        conditions = [
            _Condition(condition, 1 << number, names, layout)
            for number, condition in enumerate(_independent(parts, names), first_bit)
        ]
        self._conditions.append(conditions)

        def enabling(*places: str | None) -> _Enabling:
            return _Enabling(index, rule, layout, [name if name in outermost else None for name in places], self._sieve)

        for condition in conditions:
            for atom, wanted in signed_atoms(condition.condition):
                # A further test on a named edge cannot change: with another label it would be another edge.
                if not isinstance(atom, Edge) or declaring.get(atom.name or "", atom) is atom:
                    for read in atom_reads(atom, wanted):
                        self._note(read, condition.bit, enabling)

    def _note(self, read: Read, bit: int, enabling: Callable[..., _Enabling]) -> None:
        match read:
            case AttributeRead():
                if read.attribute in MEASURES:
                    # Any edge that comes or goes can change the measure of any node, either way.
                    anywhere = enabling(None, None, None)
                    self._labels += [_Dependency(ANYTHING.accepts, added, bit, anywhere) for added in (True, False)]
                accepts = acceptor(read.test) if read.test else None
                dependency = _Dependency(accepts, read.wanted, bit, enabling(read.node))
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


def _effect(touched: Sequence[tuple[_Dependency, bool]], keys: Sequence[str | None]) -> _Effect:
    """Each dependency comes with whether the edit helps its condition to hold."""
    bits = {dependency.bit for dependency, welcome in touched if not welcome}
    enablings = {(each.enabling.rule, *each.enabling.slots): each.enabling for each, welcome in touched if welcome}
    return sum(bits), [enabling for _, enabling in sorted(enablings.items(), reverse=True) if enabling.admits(keys)]


def _independent(parts: list[Condition], names: frozenset[str]) -> list[Condition]:
    """The parts, with those that share a variable that the match does not give made into one."""
    hidden = shared_variables(parts) - names
    tied = tuple(part for part in parts if mentioned(part) & hidden)
    return [*(part for part in parts if not mentioned(part) & hidden), And(tied)]
