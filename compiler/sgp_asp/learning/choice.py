"""Choosing among the proposed exceptions, by `encodings/learn_choose.lp`."""

from collections import Counter
from collections.abc import Sequence

from sgp_asp import resources
from sgp_asp.asp.solver import solve
from sgp_asp.learning.exceptions import Candidate, ValueGroup

_ERROR = 100
"""Costs go to the solver in hundredths of an error."""
_OPTIONS = ("--solve-limit=4000", "--heuristic=Domain", "--opt-strategy=bb,dec")
"""A bound on conflicts, unlike one on time, gives the same answer on every run."""


def choose(groups: Sequence[ValueGroup], limit: int) -> list[Candidate]:
    """At most `limit` candidates with the fewest errors plus length, in the order of their stage."""
    candidates = [candidate for group in groups for candidate in group.candidates]
    if not candidates or limit <= 0:
        return []
    greedy = sorted((n for n, each in enumerate(candidates) if each.score), key=lambda n: -candidates[n].score)
    facts: dict[tuple[str, int], list[str]] = {
        ("candidate", 2): [f"({n},{round(_ERROR * each.cost)})" for n, each in enumerate(candidates)],
        ("promising", 1): [f"({number})" for number in greedy[:limit]],
        ("most_rules", 1): [f"({limit})"],
        ("words", 2): [],
        ("covers", 3): [],
        ("wrong_by_default", 1): [],
    }
    first = 0
    for group in groups:
        for (default, verdicts), count in _kinds(group).items():
            kind = len(facts["words", 2])
            facts["words", 2].append(f"({kind},{_ERROR * count})")
            facts["covers", 3] += [f"({first + n},{kind},{'right' if right else 'wrong'})" for n, right in verdicts]
            facts["wrong_by_default", 1] += [] if default else [f"({kind})"]
        first += len(group.candidates)
    chosen = {atom.arguments[0] for atom in solve(resources.encoding("learn_choose"), facts, _OPTIONS) or ()}
    return [candidate for number, candidate in enumerate(candidates) if number in chosen]


def _kinds(group: ValueGroup) -> Counter[tuple[bool, tuple[tuple[int, bool], ...]]]:
    """Words on which the table and all candidates fare alike are one kind, and are counted."""
    kinds: Counter[tuple[bool, tuple[tuple[int, bool], ...]]] = Counter()
    for word in range(max(each.covered for each in group.candidates).bit_length()):
        bit = 1 << word
        verdicts = tuple((n, bool(each.right & bit)) for n, each in enumerate(group.candidates) if each.covered & bit)
        if verdicts:
            kinds[bool(group.right_by_default & bit), verdicts] += 1
    return kinds
