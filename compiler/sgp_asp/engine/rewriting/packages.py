"""Applying the rules of one package to many graphs, with one call to the solver for each round."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.rewriting import actions, loops
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.invalidation import Doubts, ReadSets
from sgp_asp.engine.rewriting.rules import CompiledRule
from sgp_asp.engine.rewriting.sieve import Sieve
from sgp_asp.engine.rewriting.states import State, distinct, in_lockstep
from sgp_asp.ir.rules import Wording
from sgp_asp.ir.strategies import Package

_ALL_RULES = -1


class _Leftover(NamedTuple):
    """What one round tells the next: the rules to search for, as bits, and all matches of the others."""

    matches: Sequence[Bindings]
    unknown: int


_NOTHING_KNOWN = _Leftover((), _ALL_RULES)


def _apply(rule: CompiledRule, state: State, match: Bindings) -> None:
    """Take one step, and charge it to the budget of the sentence."""
    trail, budget = state.trail, state.budget
    trail.rules.append(rule)
    trail.bindings += match
    budget.steps -= 1
    budget.node_steps -= rule.adds_nodes
    if budget.steps < 0 or budget.node_steps < 0:
        raise loops.too_many_steps(state)
    try:
        rule.edit(state.graph, match)
    except actions.ActionFailure as problem:
        message = f"in {rule.rule.title}, {problem.message}"
        raise loops.failure("G101", state, message, problem.span, problem.hint) from None


class CompiledPackage:
    def __init__(self, package: Package, wording: Wording) -> None:
        self._package = package
        self._sieve = Sieve(package.rules)
        self._rules = [CompiledRule(rule, wording) for rule in package.rules]

    @cached_property
    def _matcher(self) -> RuleMatcher:
        return RuleMatcher(self._package.rules, prune=True)

    @cached_property
    def _read_sets(self) -> ReadSets:
        return ReadSets(self._package.rules, [rule.layout for rule in self._rules], self._sieve)

    def step(self, states: Sequence[State], first_only: bool) -> list[list[State]]:
        """What one step can make of each state."""
        results, found = [], dict(self._search(self._hopeful(states)))
        for state in states:
            matches = found.get(state, [])
            chosen = matches[-1:] if first_only else matches[::-1]
            successors = [state] if len(chosen) == 1 else [state.copy() for _ in chosen]
            for successor, match in zip(successors, chosen, strict=True):
                _apply(self._rules[match[0]], successor, match)
            results.append(distinct(successors))
        return results

    def normalize(self, states: Sequence[State]) -> None:
        """Apply the first match to each state until there is none."""
        detectors = defaultdict[State, loops.LoopDetector](loops.LoopDetector)
        left: dict[State, _Leftover] = {}

        def advance(pending: list[State]) -> list[State]:
            unfinished = []
            for state, matches in self._search(self._hopeful(pending, left), left):
                if unknown := self._use_up(state, matches):
                    unfinished.append(state)
                    if unknown != _ALL_RULES:
                        left[state] = _Leftover(matches, unknown)
                else:
                    state.graph.settle()
            for state in unfinished:
                detectors[state].look(state, self._package.span)
            return unfinished

        in_lockstep(states, advance)

    def _use_up(self, state: State, matches: list[Bindings]) -> int:
        """Apply matches for as long as each is provably the one that a fresh search would put first.

        That is so if it still holds, those before it do not, and no edit has enabled a new match of its rule or of
        one that is tried earlier. Returns the rules, as bits, that only the solver can tell the matches of. Unless
        that is `_ALL_RULES`, the list is left with exactly the matches of the others.
        """
        graph, rules, read_sets, doubts = state.graph, self._rules, self._read_sets, Doubts()
        watched, unknown = state.work.watcher, 0
        while matches:
            match = matches[-1]
            holds = read_sets.still_matches(graph, match, doubts.suspect) if doubts.suspect else True
            if holds is None:
                break
            if not holds:
                matches.pop()
                continue
            if (doubts.recent or doubts.put_off) and (unknown := read_sets.enabled(graph, doubts, matches, match[0])):
                break
            _apply(rules[match[0]], state, match)
            if not (graph.link_changes or graph.old_values or graph.reshaped):
                raise loops.no_change(state)
            if graph.reshaped or watched:
                return _ALL_RULES
            read_sets.note(graph, doubts)
        if doubts.recent or doubts.put_off:
            unknown |= read_sets.enabled(graph, doubts, matches, 0)
        return read_sets.keep_certain(graph, matches, doubts.suspect, unknown) if matches else unknown

    def _hopeful(self, states: Sequence[State], certainly: Container[State] = ()) -> list[State]:
        """The states that may have a match."""
        for state in states:
            if state.work.watcher:
                state.work.offer(self._package.rules, state.graph)
        may_match = self._sieve.may_match
        return [state for state in states if state in certainly or may_match(state.graph)]

    def _search(
        self, states: Sequence[State], left: dict[State, _Leftover] | None = None
    ) -> Iterator[tuple[State, list[Bindings]]]:
        """Each state that has matches, with the one that is taken first at the end. What is `left` of them is taken."""
        if not states:
            return
        known = [left.pop(state, _NOTHING_KNOWN) for state in states] if left else []
        works, graphs = [state.work for state in states], [state.graph for state in states]
        answers: list[list[Bindings]] = self._matcher.matches(works, graphs, [each.unknown for each in known])
        edge_slots = [rule.layout.matched_edges for rule in self._rules]
        for state, matches, (earlier, _) in zip(states, answers, known or repeat(_NOTHING_KNOWN), strict=False):
            if matches:
                links = list(state.graph.links)
                for match in matches:
                    for slot in edge_slots[match[0]]:
                        match[slot] = links[match[slot]]
            matches += earlier
            if matches:
                # Parallel edges are ranked by their labels, not by the accident of which was added first.
                matches.sort()
                yield state, matches
