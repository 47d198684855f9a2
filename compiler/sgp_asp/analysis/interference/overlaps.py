"""The overlap classes of Tamburini (2017): where rules may collide, also if they then write the same."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations

from sgp_asp.analysis.findings import Interference, Overlap, Pair
from sgp_asp.analysis.interference import questions
from sgp_asp.analysis.interference.cases import Case
from sgp_asp.analysis.interference.screening import Meeting, Screening
from sgp_asp.analysis.witness import scopes
from sgp_asp.ir.patterns import And


def repeated(cases: Iterable[Sequence[Case]]) -> list[list[int]]:
    """The groups of rules that differ only in their names and in how they are written."""
    groups: dict[Hashable, list[int]] = {}
    for own in cases:
        groups.setdefault(frozenset(map(_essence, own)), []).append(own[0].rule.number)
    return [numbers for numbers in groups.values() if len(numbers) > 1]


def _essence(case: Case) -> Hashable:
    skeleton = case.skeleton
    others = scopes.mentioned(And(tuple(skeleton.rest))) if skeleton.rest else []
    names = {name: str(index) for index, name in enumerate(dict.fromkeys([*skeleton.words, *others]))}
    return (
        tuple(skeleton.facts("")),
        frozenset((names[word], tests) for (word, _), tests in skeleton.tests.items()),
        frozenset(scopes.renamed(condition, names) for condition in skeleton.rest),
        frozenset(
            (names[word], attribute, value and scopes.renamed_value(value, names), head and names[head], if_tied)
            for word, attribute, value, head, if_tied in case.writes
        ),
    )


def overlaps(
    screening: Screening, conflicts: Iterable[Interference], repeats: Iterable[Sequence[int]]
) -> list[Overlap]:
    """Rules that write one place differently overlap too, even if they reach it over different edges."""
    doubles = {pair for numbers in repeats for pair in combinations(numbers, 2)}
    pairs: set[Pair] = {each.rules for each in conflicts if each.kind != "cycle" and each.rules[0] != each.rules[1]}
    pairs |= doubles
    sharing, alike = screening.suspects["shares"], screening.suspects["same_search"]
    pairs.update(pair for pair, meetings in sharing.items() if pair not in pairs and _possible("shares", meetings))
    full = {pair for pair in pairs - doubles if pair in alike and _possible("same_search", alike[pair])}
    return [
        Overlap(pair, "double" if pair in doubles else "full" if pair in full else "partial") for pair in sorted(pairs)
    ]


def _possible(relation: str, meetings: Sequence[Meeting]) -> bool:
    for one, other, alignment in meetings:
        if alignment is not None and one.case.skeleton.complete and other.case.skeleton.complete:
            return True
    pairs = dict.fromkeys((meeting.one.case, meeting.other.case) for meeting in meetings)
    return any(questions.problem(cases).possible(questions.goal(relation)) for cases in pairs)
