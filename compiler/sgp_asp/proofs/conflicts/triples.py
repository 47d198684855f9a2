"""Conflicts that take three matches: a cycle, or an heir that gets a place in two ways."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, islice

from sgp_asp.proofs.conflicts import questions
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.decide import Decider
from sgp_asp.proofs.conflicts.screening import Screening
from sgp_asp.proofs.conflicts.skeletons import NO_TESTS, compatible
from sgp_asp.proofs.findings import Interference

# In the units of `questions.cost`: for each stage and kind of conflict, and for one question.
_BUDGET, _MOST_FOR_ONE = 60_000, 11**4
_MOST_CANDIDATES = 5_000
_MOST_UNDECIDED = 2

Triple = tuple[Case, Case, Case]


class Triples:
    """Adds to the verdicts of a `decider` that has dealt with the pairs.

    `cycles`, `attachments` and `deletions` give the number of matches up to which nothing was left out.
    None is any number.
    """

    def __init__(self, screening: Screening, decider: Decider, ordered: bool) -> None:
        self._screening = screening
        self._decider = decider
        self._ordered = ordered
        self._cases = sorted((each.case for shape in screening.shapes for each in shape.fillings), key=_number)
        self._found = {
            (frozenset(each.rules), each.kind) for each in decider.verdicts if each.kind in ("cycle", "attachment")
        }

    def cycles(self) -> int | None:
        cycles = self._screening.cycles
        suspects = cycles.suspects()
        if not suspects:
            return None
        triples = combinations_with_replacement([case for case in self._cases if case in suspects], 3)
        return self._decide("cycle", (triple if cycles.suspects(triple) >= set(triple) else None for triple in triples))

    def attachments(self) -> int | None:
        """An heir is torn only if two of the matches give it a place. A third can change what one of those is."""
        suspects = self._screening.suspects["contested"]
        pairs = dict.fromkeys(
            (each.one.case, each.other.case) for _, found in sorted(suspects.items()) for each in found
        )
        return self._decide("attachment", self._with_a_third(pairs)) if pairs else None

    def deletions(self) -> int | None:
        """Only pairs are searched for leaving no word. That is no limit if a top word is never deleted."""
        return 2 if any(case.may_delete_a_top for case in self._cases) else None

    def _with_a_third(self, pairs: Iterable[tuple[Case, Case]]) -> Iterator[Triple | None]:
        seen: set[Triple] = set()
        for pair in pairs:
            if self._is_known("attachment", pair) or not _may_contest(pair):
                yield None
                continue
            for third in self._cases:
                first, second, last = sorted((*pair, third), key=self._cases.index)
                is_new = (first, second, last) not in seen and any(_may_place_the_old(third, case) for case in pair)
                yield (first, second, last) if is_new else None
                seen.update([(first, second, last)] * is_new)

    def _is_known(self, kind: str, cases: Sequence[Case]) -> bool:
        """Whether some of these rules already have a finding of this kind, which a user must mend first."""
        numbers = set(map(_number, cases[-1:] if self._ordered and len(cases) > 2 else cases))
        if self._ordered and len(numbers) > 1:
            return False
        subsets = map(frozenset, combinations_with_replacement(numbers, 3))
        return any((subset, kind) in self._found for subset in subsets)

    def _decide(self, kind: str, candidates: Iterator[Triple | None]) -> int:
        """A None among the candidates is one that was ruled out, which counts towards the work too."""
        spent, complete = 0, True
        for triple in islice(candidates, _MOST_CANDIDATES):
            # In an ordered stage, the last match simply gives way unless one of its own rule is among the others.
            if (
                triple is None
                or (self._ordered and triple[1].rule is not triple[2].rule)
                or self._is_known(kind, triple)
            ):
                continue
            cost = questions.cost(triple)
            if cost > _MOST_FOR_ONE or spent + cost > _BUDGET:
                complete = False
                continue
            spent += cost
            pair = _number(triple[self._ordered]), _number(triple[2])
            patient = complete and not self._decider.must_change(map(_number, triple))
            verdict = self._decider.search(pair, kind, [triple], patient)
            if isinstance(verdict, Interference):
                self._decider.verdicts.append(verdict)
                self._found.add((frozenset(verdict.involved), kind))
            elif verdict is not None:
                spent, complete = spent + _BUDGET // _MOST_UNDECIDED, False
        return 3 if complete and next(candidates, ()) == () else 2


def _number(case: Case) -> int:
    return case.rule.number


def _may_contest(pair: Sequence[Case]) -> bool:
    problem = questions.problem(pair)
    problem.hurried = True
    return problem.possible(questions.goal("contested"))


def _may_place_the_old(third: Case, case: Case) -> bool:
    """Whether a match of `third` can attach, take along or make an heir of a word that `case` demotes, or its heir."""
    if case.successions and third.making("carry"):
        return True
    placed = [write.word for write in third.writes if write.attribute == "deprel"] + [
        new for new, _ in third.successions
    ]
    theirs = third.skeleton.tests
    return any(
        all(
            compatible(name, tests, theirs.get((word, name), NO_TESTS))
            for (at, name), tests in case.skeleton.tests.items()
            if at == own
        )
        for succession in case.successions
        for own in succession
        for word in placed
        if isinstance(word, str)
    )
