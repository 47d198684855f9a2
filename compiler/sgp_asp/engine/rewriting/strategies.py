"""Running a strategy on many graphs at once."""

from collections.abc import Hashable, Sequence
from itertools import islice

from sgp_asp.diagnostics import error
from sgp_asp.engine.rewriting.loops import LoopDetector
from sgp_asp.engine.rewriting.packages import CompiledPackage
from sgp_asp.engine.rewriting.states import State, distinct, in_lockstep
from sgp_asp.ir import strategies as ir
from sgp_asp.ir.rules import NEUTRAL, Wording

Results = list[list[State]]
"""For each state that went in, the different ones that came out."""

# A search for all normal forms can hold thousands of graphs for one sentence, so only some are worked on at a time.
_SEARCHES_AT_A_TIME = 200


class Interpreter:
    def __init__(self, wording: Wording = NEUTRAL) -> None:
        self._wording = wording
        self._packages: dict[str, CompiledPackage] = {}

    def run(self, strategy: ir.Rewriting, states: Sequence[State], first_only: bool = False) -> Results:
        """The states are used up. With `first_only`, results after the first may be left out."""
        if not states:
            return []
        match strategy:
            case ir.Package():
                return self._package(strategy).step(states, first_only)
            case ir.NormalForm():
                self._normalize(strategy, states)
                return [[state] for state in states]
            case ir.Chain(steps):
                return self._chain(steps, states, first_only)
            case ir.Choice(options):
                return self._choice(options, states, first_only)
            case ir.First(step):
                return [results[:1] for results in self.run(step, states, first_only=True)]
            case ir.Attempt(step):
                tried = self._try(step, states, first_only)
                return [results or [state] for state, results in zip(states, tried, strict=True)]
            case ir.Conditional():
                return self._conditional(strategy, states, first_only)
            case ir.AllNormalForms(step):
                return self._search(step, states, first_only)
            case ir.Recursion():
                return self._recurse(strategy, states, first_only)
        raise TypeError(f"{strategy} is no rewriting strategy")

    def _package(self, package: ir.Package) -> CompiledPackage:
        if package.name not in self._packages:
            self._packages[package.name] = CompiledPackage(package, self._wording)
        return self._packages[package.name]

    def _try(self, strategy: ir.Rewriting, states: Sequence[State], first_only: bool) -> Results:
        return self.run(strategy, [state.copy() for state in states], first_only)

    def _chain(self, steps: Sequence[ir.Rewriting], states: Sequence[State], first_only: bool) -> Results:
        groups = [[state] for state in states]
        for position, step in enumerate(steps, 1):
            members = [state for group in groups for state in group]
            results = self.run(step, members, first_only and position == len(steps))
            if len(members) == len(groups) and all(groups):
                groups = results
                continue
            each = iter(results)
            groups = [distinct([state for made in islice(each, len(group)) for state in made]) for group in groups]
        return groups

    def _choice(self, options: Sequence[ir.Rewriting], states: Sequence[State], first_only: bool) -> Results:
        found: dict[State, list[State]] = {state: [] for state in states}
        for option in options:
            wanting = [state for state in states if not (first_only and found[state])]
            for state, results in zip(wanting, self._try(option, wanting, first_only), strict=True):
                found[state] += results
        return [distinct(results) for results in found.values()]

    def _conditional(self, strategy: ir.Conditional, states: Sequence[State], first_only: bool) -> Results:
        passed = [bool(results) for results in self._try(strategy.test, states, first_only=True)]
        branches = {}
        for outcome, branch in ((True, strategy.then), (False, strategy.otherwise)):
            taking = [state for state, test in zip(states, passed, strict=True) if test == outcome]
            branches[outcome] = iter(self.run(branch, taking, first_only))
        return [next(branches[test]) for test in passed]

    def _recurse(self, strategy: ir.Recursion, states: Sequence[State], first_only: bool) -> Results:
        try:
            return self.run(strategy.target[0], states, first_only)
        except RecursionError:
            message = f"{states[0].work.sentence.title}: the strategy `{strategy.name}` calls itself too many times"
            raise error("G103", message, strategy.span, "repeat with Onf(...) or Iter(...) instead") from None

    def _normalize(self, strategy: ir.NormalForm, states: Sequence[State]) -> None:
        if isinstance(strategy.step, ir.Package):
            self._package(strategy.step).normalize(states)
            return
        detectors = {state: LoopDetector() for state in states}

        def advance(pending: list[State]) -> list[State]:
            stepped = zip(pending, self._try(strategy.step, pending, first_only=True), strict=True)
            moved = [(state, results[0]) for state, results in stepped if results]
            for state, successor in moved:
                state.graph, state.trail = successor.graph, successor.trail
                detectors[state].look(state, strategy.span)
            return [state for state, _ in moved]

        in_lockstep(states, advance)

    def _search(self, step: ir.Rewriting, states: Sequence[State], first_only: bool) -> Results:
        searches = [_Search(state, first_only) for state in states]

        def advance(pending: list[_Search]) -> list[_Search]:
            taken = [search.waiting.pop() for search in pending]
            successors = self._try(step, [state for _, state in taken], first_only=False)
            for search, (fingerprint, state), results in zip(pending, taken, successors, strict=True):
                search.visit(fingerprint, state, results)
            return [search for search in pending if not search.close()]

        for start in range(0, len(searches), _SEARCHES_AT_A_TIME):
            in_lockstep(searches[start : start + _SEARCHES_AT_A_TIME], advance)
        return [search.normal_forms for search in searches]


class _Search:
    """The search, depth first, for the normal forms of one graph."""

    def __init__(self, start: State, first_only: bool) -> None:
        self.normal_forms: list[State] = []
        self._first_only = first_only
        self.waiting = [(start.graph.fingerprint(), start)]
        self._seen = {self.waiting[0][0]}

    def close(self) -> bool:
        """Let go of the graphs that were seen, if the search is over."""
        if self.waiting and not (self._first_only and self.normal_forms):
            return False
        self.waiting, self._seen = [], set()
        return True

    def visit(self, fingerprint: Hashable, state: State, successors: list[State]) -> None:
        others = [(key, each) for each in successors if (key := each.graph.fingerprint()) != fingerprint]
        if not others:
            self.normal_forms.append(state)
        self.waiting += [entry for entry in reversed(others) if entry[0] not in self._seen]
        self._seen.update(key for key, _ in others)
