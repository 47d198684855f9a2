"""Finding the pattern and the sentence that keep the solver busy.

The grounder cannot say what it is working on. So the facts give a rough upper bound on the partial matches of each
plan in each sentence, and the worst few are then counted by sampling. Nothing here runs unless a call is slow.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from random import Random
from typing import NamedTuple

from sgp_asp import limits
from sgp_asp.asp.matcher.program import FOUND, Program
from sgp_asp.asp.matcher.steps import Branch, Join, Plan, Scan, Step, Test, Walk
from sgp_asp.asp.solver import Facts, solve_numbers

_SUSPECTS = 5
_PARTIAL_PER_MATCH = 100
_SAMPLE = 1_000
_FEWEST_TO_TRUST = 20
_PRIME = 10_007
_OF_SENTENCES = ("sentence", "link", "fits", "record")

_Kind = tuple[str, int | None]
"""A predicate, and the constant that ends its facts."""


class _Census:
    """How many facts of each kind one sentence has, and the most links of each kind that leave one word."""

    def __init__(self) -> None:
        self.facts = Counter[_Kind]()
        self.fan_out = Counter[int | None]()


def _censuses(facts: Facts) -> dict[int, _Census]:
    found = {int(row[1:-1]): _Census() for row in facts["sentence", 1]}
    leaving = Counter[tuple[str, str, int | None]]()
    for (predicate, _), rows in facts.items():
        if predicate.startswith(("link", "fits", "record")):
            for row in rows:
                sentence, word, *_, last = row[1:-1].split(",")
                constant = None if predicate.startswith("record") else int(last)
                census = found[int(sentence)]
                census.facts[predicate, constant] += 1
                if predicate.startswith("link"):
                    leaving[sentence, word, constant] += 1
                    census.fan_out[constant] = max(census.fan_out[constant], leaving[sentence, word, constant])
    return found


def _choices(step: Step, bound: set[str], census: _Census) -> int:
    """In how many ways, at most, the step can extend one partial match."""
    if isinstance(step, Walk) and step.end not in bound:
        return 1 + census.facts["link", step.link]
    if not isinstance(step, Join) or step.predicate.startswith("rows"):
        return 1
    facts = census.facts[step.predicate, step.constant]
    if step.predicate.startswith("link") and step.arguments[2] in bound:
        return min(1, facts)
    if step.arguments[1] not in bound:
        return facts
    return census.fan_out[step.constant] if step.predicate.startswith("link") else min(1, facts)


def _most_matches(plan: Plan, census: _Census, given: Iterable[str] = ()) -> int:
    bound, matches, most = set(given), 1, 1
    for step in plan.steps:
        matches *= _choices(step, bound, census)
        bound.update(_words(step))
        if isinstance(step, Branch):
            inside = sum(_most_matches(branch, census, bound) for branch in step.plans)
            most = max(most, matches * inside)
            matches *= inside if step.new else 1
            bound.update(step.new)
        most = max(most, matches)
    return most


def _lines(plan: Plan) -> Iterator[Plan]:
    """The plan up to where it first branches, and that followed by each of the branches."""
    fork = next((index for index, step in enumerate(plan.steps) if isinstance(step, Branch)), len(plan.steps))
    stem, branch = plan.steps[:fork], plan.steps[fork] if fork < len(plan.steps) else None
    if not isinstance(branch, Branch):
        yield plan
        return
    yield Plan(stem, (*plan.results, *branch.shared))
    for part in branch.plans:
        for line in _lines(part):
            yield Plan((*stem, *line.steps), (*branch.shared, *line.results))


def _words(step: Step) -> tuple[str, ...]:
    """The variables of a step that stand for words."""
    if isinstance(step, Walk | Scan):
        return step.start, step.end
    if not isinstance(step, Join) or step.predicate.startswith("rows"):
        return ()
    return step.arguments[1 : 3 if step.predicate.startswith("link") else 2]


def _variables(step: Step) -> tuple[str, ...]:
    if isinstance(step, Scan):
        return *step.keys, *_words(step)
    return step.arguments if isinstance(step, Join | Test) else _words(step)


def _count(steps: Sequence[Step], words: Sequence[str], facts: Facts) -> int:
    program = Program([Plan(tuple(steps), tuple(words))])
    tables = {signature: rows for _, signature, rows in program.tables}
    clauses = "".join(clause for _, clause in program.clauses)
    return len(solve_numbers(clauses + program.shows, {**facts, **tables}, FOUND))


def _sieve(words: Sequence[str], one_in: int, random: Random) -> Test:
    """A test that one partial match in `one_in` passes, whatever its words."""
    mixed = "+".join(f"{word}*{random.randrange(1, _PRIME)}" for word in words)
    return Test(f"(({mixed})\\{_PRIME})\\{one_in} = 0", tuple(words))


def _estimate(line: Plan, census: _Census, facts: Facts, enough: int) -> int:
    """About how many partial matches the steps have at their widest. Counting stops past `enough`.

    The solver takes the steps one more at a time, with a sieve wherever the sample would grow too large.
    """
    steps: list[Step] = []
    words: list[str] = []
    scale, widest, random = 1, 0, Random(0)
    for index, step in enumerate((*line.steps, None)):
        new = [word for word in _words(step) if word not in words] if step else []
        if new or step is None:
            later = {*line.results}.union(*map(_variables, line.steps[index:]))
            kept = [word for word in words if word in later]
            if kept != words and scale > 1:
                break  # Matches that differ only in a word that is done with are one, which a sample cannot show.
            words, count = kept, _count(steps, kept, facts) if steps else 1
            widest = max(widest, count * scale if count >= _FEWEST_TO_TRUST else 0)
            if step is None or widest > enough or not count:
                break
        steps.append(step)
        if new:
            one_in = min(_PRIME // 10, count * _choices(step, set(words), census) // _SAMPLE)
            words = [*words, *dict.fromkeys(new)]
            if one_in > 1:
                steps.append(_sieve(words, one_in, random))
                scale *= one_in
    return widest


def _facts_of(graph: int, facts: Facts) -> Facts:
    own = (f"({graph},", f"({graph})")
    return {
        signature: [row for row in rows if row.startswith(own)] if signature[0].startswith(_OF_SENTENCES) else rows
        for signature, rows in facts.items()
        if signature[0].startswith((*_OF_SENTENCES, "rows"))
    }


class Heaviest(NamedTuple):
    """`partial_matches` is an estimate, and 0 where there is none."""

    graph: int
    pattern: int
    partial_matches: int
    hopeless: bool = False


def heaviest(plans: Sequence[Plan], facts: Facts) -> Heaviest:
    """The pattern and the graph with the most partial matches, or the first that are hopeless."""
    enough = _PARTIAL_PER_MATCH * limits.current().matches
    censuses = _censuses(facts)
    longest = nlargest(_SUSPECTS, censuses, key=lambda graph: censuses[graph].facts.total())
    bushiest = nlargest(_SUSPECTS, censuses, key=lambda graph: max(censuses[graph].fan_out.values(), default=0))
    bounds = {
        (graph, pattern): _most_matches(plan, censuses[graph])
        for graph in sorted({*longest, *bushiest})
        for pattern, plan in enumerate(plans)
    }
    suspects = nlargest(_SUSPECTS, bounds, key=bounds.__getitem__)
    worst = Heaviest(*suspects[0], 0)
    for graph, pattern in suspects:
        own = _facts_of(graph, facts)
        for line in _lines(plans[pattern]):
            estimate = _estimate(line, censuses[graph], own, enough)
            if estimate > worst.partial_matches:
                worst = Heaviest(graph, pattern, estimate, estimate > enough)
            if worst.hopeless:
                return worst
    return worst
