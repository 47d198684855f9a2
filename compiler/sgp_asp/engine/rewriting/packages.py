"""Applying the rules of one package to many graphs, with one call to the solver for each round."""

from collections.abc import Sequence
from functools import cached_property

from sgp_asp.engine.matching import RuleMatcher
from sgp_asp.engine.rewriting import actions, loops
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.invalidation import Doubts, ReadSets
from sgp_asp.engine.rewriting.rules import CompiledRule
from sgp_asp.engine.rewriting.sieve import Sieve
from sgp_asp.engine.rewriting.states import State, distinct, in_lockstep
from sgp_asp.ir.rules import Wording
from sgp_asp.ir.strategies import Package


def _apply(rule: CompiledRule, state: State, match: Bindings) -> None:
    """Take one step, and charge it to the budget of the sentence."""
    state.trail.append((rule, match))
    budget = state.budget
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
        results, found = [], self._matches(states)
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
        detectors: dict[State, loops.LoopDetector] = {}

        def advance(pending: list[State]) -> list[State]:
            found = self._matches(pending)
            unfinished = [state for state, matches in found.items() if not self._use_up(state, matches)]
            for state in unfinished:
                detectors.setdefault(state, loops.LoopDetector()).look(state, self._package.span)
            return unfinished

        in_lockstep(states, advance)

    def _use_up(self, state: State, matches: list[Bindings]) -> bool:
        """Apply matches for as long as each is provably the one that a fresh search would put first.

        That is so if it still holds, those before it do not, and no edit has enabled a new match of its rule or of
        one that is tried earlier. Returns whether a fresh search would provably find nothing.
        """
        graph, read_sets, doubts = state.graph, self._read_sets, Doubts()
        while matches:
            match = matches[-1]
            holds = read_sets.still_matches(graph, match, doubts.suspect) if doubts.suspect else True
            if holds is None:
                return False
            if not holds:
                matches.pop()
                continue
            if (doubts.recent or doubts.put_off) and read_sets.enables(graph, doubts, match[0]):
                return False
            _apply(self._rules[match[0]], state, match)
            if not (graph.link_changes or graph.old_values or graph.reshaped):
                raise loops.no_change(state)
            if graph.reshaped or state.work.watcher:
                return False
            read_sets.note(graph, doubts)
        return not read_sets.enables(graph, doubts, 0)

    def _matches(self, states: Sequence[State]) -> dict[State, list[Bindings]]:
        """The matches in each graph that has any, with the one that is taken first at the end."""
        for state in states:
            if state.work.watcher:
                state.work.offer(self._package.rules, state.graph)
        hopeful = [state for state in states if self._sieve.may_match(state.graph)]
        if not hopeful:
            return {}
        answers = self._matcher.matches([state.work for state in hopeful], [state.graph for state in hopeful])
        found: dict[State, list[Bindings]] = {state: each for state, each in zip(hopeful, answers, strict=True) if each}
        edge_slots = [rule.layout.matched_edges for rule in self._rules]
        for state, matches in found.items():
            links = list(state.graph.links) if any(edge_slots) else []
            for match in matches:
                for slot in edge_slots[match[0]]:
                    match[slot] = links[match[slot]]
            # Parallel edges are ranked by their labels, not by the accident of which was added first.
            matches.sort()
        return found
