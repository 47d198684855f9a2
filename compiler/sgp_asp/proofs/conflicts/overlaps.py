"""The overlap classes of Tamburini (2017): where rules may collide, also if they then write the same."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import combinations

from sgp_asp.ir import logic
from sgp_asp.ir.patterns import mentioned
from sgp_asp.proofs.conflicts import questions, samples
from sgp_asp.proofs.conflicts.cases import Case, renamed_party
from sgp_asp.proofs.conflicts.screening import CasePair, Screening
from sgp_asp.proofs.findings import Interference, Overlap, Pair


def repeated(cases: Iterable[Sequence[Case]]) -> list[list[int]]:
    """The groups of rules that differ only in their names and in how they are written."""
    groups: dict[Hashable, list[int]] = {}
    for own in cases:
        groups.setdefault(frozenset(map(_essence, own)), []).append(own[0].rule.number)
    return [numbers for numbers in groups.values() if len(numbers) > 1]


def _essence(case: Case) -> Hashable:
    skeleton = case.skeleton
    others = mentioned(*skeleton.rest)
    names = {name: str(index) for index, name in enumerate(dict.fromkeys([*skeleton.words, *others]))}
    party = partial(renamed_party, names=names)
    return (
        tuple(skeleton.facts("")),
        frozenset((names[word], tests) for (word, _), tests in skeleton.tests.items()),
        frozenset(logic.renamed(condition, names) for condition in skeleton.rest),
        frozenset(
            (party(word), attribute, value and logic.renamed_value(value, names), head and party(head), if_tied)
            for word, attribute, value, head, if_tied in case.writes
        ),
        frozenset(
            edit._replace(
                words=tuple(map(party, edit.words)), value=edit.value and logic.renamed_value(edit.value, names)
            )
            for edit in case.edits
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
    pairs |= _possible("shares", {pair: sharing[pair] for pair in sharing.keys() - pairs})
    full = _possible("same_search", {pair: alike[pair] for pair in alike.keys() & pairs - doubles})
    return [
        Overlap(pair, "double" if pair in doubles else "full" if pair in full else "partial") for pair in sorted(pairs)
    ]


def _possible(relation: str, suspects: Mapping[Pair, Sequence[CasePair]]) -> set[Pair]:
    """The pairs for which the relation can hold: by their skeletons, by an example, or else by a search."""
    found = {pair for pair, meetings in suspects.items() if any(map(_is_plain, meetings))}
    doubtful = sorted(suspects.keys() - found)
    shown = samples.confirmed([suspects[pair][0] for pair in doubtful])
    for pair, is_shown in zip(doubtful, shown, strict=True):
        choices = dict.fromkeys((meeting.one.case, meeting.other.case) for meeting in suspects[pair])
        if is_shown or any(questions.problem(cases).possible(questions.goal(relation)) for cases in choices):
            found.add(pair)
    return found


def _is_plain(meeting: CasePair) -> bool:
    return meeting.alignment is not None and meeting.one.case.skeleton.complete and meeting.other.case.skeleton.complete
