"""What one step does to the other matches in a graph: it may conflict with one, leave its own, or make new ones."""

from collections.abc import Sequence
from typing import NamedTuple

from sgp_asp.engine.rewriting.bindings import Bindings
from sgp_asp.graphs.multigraph.graph import Multigraph
from sgp_asp.proofs.order.packages.confirm import Stepper


class Fork(NamedTuple):
    """Two matches in a graph that do not commute, and the graph after each. A victim is gone after the other step."""

    matches: tuple[Bindings, Bindings]
    results: tuple[Multigraph, Multigraph]
    victims: tuple[Bindings, ...]


def forks(stepper: Stepper, cases: Sequence[tuple[Multigraph, Bindings, Bindings]]) -> list[Fork | None]:
    """For each graph and two of its matches, what happens if they do not commute."""
    results = {(id(graph), *match): stepper.applied(graph, match) for graph, *matches in cases for match in matches}
    alive = [result for result in results.values() if result]
    later = dict(zip(map(id, alive), stepper.matches(alive), strict=True))

    def fork(graph: Multigraph, one: Bindings, other: Bindings) -> Fork | None:
        first, second = results[id(graph), *one], results[id(graph), *other]
        if not (first and second):
            return None
        ends, victims = [], []
        for result, match in ((first, other), (second, one)):
            survivor = stepper.survivor(match, graph, result, later[id(result)])
            victims += [] if survivor else [match]
            end = survivor and stepper.applied(result, survivor)
            ends.append(end.fingerprint() if end else None)
        return Fork((one, other), (first, second), tuple(victims)) if victims or ends[0] != ends[1] else None

    return [fork(*case) for case in cases]


def returning(stepper: Stepper, cases: Sequence[tuple[Multigraph, Bindings]]) -> list[Multigraph | None]:
    """For each graph and match, the graph after the step if the match is still there."""
    results = [stepper.applied(*case) for case in cases]
    later = iter(stepper.matches([result for result in results if result]))
    return [
        result if result and stepper.survivor(match, graph, result, next(later)) else None
        for (graph, match), result in zip(cases, results, strict=True)
    ]


class RewriteStep(NamedTuple):
    """A graph, all its matches, and the one that is applied."""

    graph: Multigraph
    matches: list[Bindings]
    taken: Bindings


def fed(stepper: Stepper, steps: Sequence[RewriteStep]) -> list[list[tuple[Multigraph, Bindings]]]:
    """For each step, the matches that are new after it, each with the graph that it is in."""
    results = [stepper.applied(step.graph, step.taken) for step in steps]
    later = iter(stepper.matches([result for result in results if result]))
    return [
        [(result, it) for it in next(later) if not stepper.survivor(it, result, step.graph, step.matches)]
        if result
        else []
        for step, result in zip(steps, results, strict=True)
    ]
