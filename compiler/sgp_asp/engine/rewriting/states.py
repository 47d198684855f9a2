"""A graph on its way through a strategy, and how many of them take their steps together, to share a solver call."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from sgp_asp import limits
from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.engine.rewriting.rules import CompiledRule
from sgp_asp.engine.sentence_run import Work
from sgp_asp.graphs.multigraph.graph import Multigraph

_Task = TypeVar("_Task")
_ROUNDS_BETWEEN_PROBES = 16


class Budget:
    """The steps that a sentence may still take, on all the paths that a strategy tries."""

    __slots__ = ("node_steps", "steps")

    def __init__(self) -> None:
        self.steps = limits.current().steps
        self.node_steps = most_node_steps()


def most_node_steps() -> int:
    """Steps that add a node make all later ones slower, so fewer are allowed: Grew's 300 to its 10,000."""
    return max(limits.current().steps * 3 // 100, 1)


class Trail:
    """Each rule that was applied, with its match, to get from the input to a graph.

    The matches are kept end to end. As lists of their own they would take more memory than the graphs.
    """

    __slots__ = ("bindings", "rules")

    def __init__(self, rules: Iterable[CompiledRule] = (), bindings: Iterable[object] = ()) -> None:
        self.rules = list(rules)
        self.bindings: Bindings = list(bindings)

    def __iter__(self) -> Iterator[tuple[CompiledRule, Bindings]]:
        bindings = iter(self.bindings)
        return ((step, list(islice(bindings, 1 + len(step.rule.pattern.names)))) for step in self.rules)


class State:
    __slots__ = ("budget", "graph", "trail", "work")

    def __init__(self, work: Work, budget: Budget, graph: Multigraph, trail: Trail | None = None) -> None:
        self.work, self.budget, self.graph, self.trail = work, budget, graph, trail or Trail()

    def copy(self) -> "State":
        return State(self.work, self.budget, self.graph.copy(), Trail(self.trail.rules, self.trail.bindings))


def distinct(states: list[State]) -> list[State]:
    """The first state with each graph."""
    if len(states) < 2:
        return states
    first: dict[object, State] = {}
    for state in states:
        first.setdefault(state.graph.fingerprint(), state)
    return list(first.values())


def in_lockstep(tasks: Iterable[_Task], advance: Callable[[list[_Task]], list[_Task]]) -> None:
    """Run rounds until no task is left. `advance` runs one and gives back the tasks that are not done.

    Now and then one task is finished alone. If the rules loop, they are then stopped at the cost of one sentence,
    not of the whole batch.
    """
    pending, rounds = list(tasks), 0
    while pending:
        rounds += 1
        if rounds % _ROUNDS_BETWEEN_PROBES:
            pending = advance(pending)
            continue
        alone = [pending.pop(0)]
        while alone:
            alone = advance(alone)
