"""Deciding each conflict that screening left possible: a witness, a proof that there is none, or a reason."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice

from sgp_asp.diagnostics import InputError
from sgp_asp.ir import logic
from sgp_asp.ir.patterns import And, Condition, Not, mentioned
from sgp_asp.ir.rules import Rule
from sgp_asp.proofs.conflicts import questions
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.confirm import Claim, Outcome, Referee, Ruling
from sgp_asp.proofs.conflicts.earlier_stages import Sources
from sgp_asp.proofs.conflicts.quick_witness import Overlay
from sgp_asp.proofs.conflicts.screening import CONFLICTS, Meeting, Screening
from sgp_asp.proofs.conflicts.wording import described
from sgp_asp.proofs.findings import Interference, Pair, Undecided
from sgp_asp.proofs.prover.problem import Unknown

_TRIES = 3
_Question = tuple[Pair, str]


class Conflicts:
    """`earlier` has the rules of the stages before this one, by number."""

    def __init__(self, referee: Referee, earlier: Mapping[int, Rule]) -> None:
        self._referee = referee
        self._earlier = earlier

    @cached_property
    def _sources(self) -> Sources:
        return Sources(self._referee, self._earlier.values())

    def decide(self, screening: Screening) -> Iterator[Interference | Undecided]:
        suspects = {(pair, kind): found for kind in CONFLICTS for pair, found in screening.suspects[kind].items()}
        overlays = {question: _overlays(question[1], meetings) for question, meetings in suspects.items()}
        rulings = self._try_overlays(overlays)
        for question, meetings in sorted(suspects.items()):
            ruling = rulings.get(question)
            if ruling is not None and ruling.outcome >= Outcome.OVERSHADOWED:
                yield described(ruling)
            elif ruling is not None or any(meeting.alignment is None for meeting in meetings):
                yield from self._search(question, meetings)

    def _try_overlays(self, overlays: dict[_Question, list[str]]) -> dict[_Question, Ruling]:
        best: dict[_Question, Ruling] = {}
        for attempt in range(_TRIES):
            claims = [
                Claim(*question, texts[attempt])
                for question, texts in overlays.items()
                if attempt < len(texts) and not (attempt and best[question].outcome is Outcome.REPORTED)
            ]
            for ruling in self._referee.judge(claims):
                question = ruling.claim.rules, ruling.claim.kind
                if question not in best or ruling.outcome > best[question].outcome:
                    best[question] = ruling
        return best

    def _search(self, question: _Question, meetings: Sequence[Meeting]) -> Iterator[Interference | Undecided]:
        rulings: list[Ruling] = []
        reasons = []
        for cases in dict.fromkeys((meeting.one.case, meeting.other.case) for meeting in meetings):
            try:
                rulings += filter(None, [self._search_cases(question, cases)])
            except Unknown as unknown:
                reasons.append(str(unknown))
        if rulings:
            yield described(min(rulings, key=lambda ruling: ruling.claim.witness.count("\n")))
        elif reasons:
            yield Undecided(*question, reasons[0])

    def _search_cases(self, question: _Question, cases: tuple[Case, Case]) -> Ruling | None:
        """A witness that `convert` confirms; None proves that there is none. Raises `Unknown`."""
        posed = questions.problem(cases)
        rulings = []
        for found in islice(posed.sentences(questions.goal(question[1])), _TRIES):
            (ruling,) = self._referee.judge([Claim(*question, found.sketch.text())])
            if ruling.outcome is Outcome.UNREPORTED and ruling.fired:
                ruling = self._through_earlier_stages(ruling) or self._past_earlier_stages(ruling, cases)
            if ruling.outcome >= Outcome.OVERSHADOWED:
                return ruling
            rulings.append(ruling)
        if not rulings:
            return None
        if all(ruling.outcome is Outcome.NO_CONFLICT for ruling in rulings):
            raise Unknown(posed.doubt or "no sentence that was tried shows it")
        if self._earlier:
            raise Unknown("they conflict on some sentences, but none was found that the earlier stages can hand on")
        raise Unknown("two matches can conflict, but in every sentence that was tried a further match settles it")

    def _through_earlier_stages(self, ruling: Ruling) -> Ruling | None:
        """Looks for a witness that the earlier stages turn into the one that they spoiled."""
        with suppress(InputError):
            source = self._sources.nearest(ruling.claim.witness)
            (better,) = self._referee.judge([ruling.claim._replace(witness=source)])
            if better.outcome >= Outcome.OVERSHADOWED:
                return better
        return None

    def _past_earlier_stages(self, ruling: Ruling, cases: tuple[Case, Case]) -> Ruling:
        """Looks for a witness that is left alone by the earlier rules that spoiled the last ones."""
        avoided: set[int] = set()
        for _ in range(2 * _TRIES):
            spoilers = set(ruling.fired) - avoided
            if not spoilers or ruling.outcome is not Outcome.UNREPORTED:
                break
            avoided |= spoilers
            posed = questions.problem(cases, [_nowhere(self._earlier[number]) for number in sorted(avoided)])
            try:
                found = posed.smallest(questions.goal(ruling.claim.kind))
            except Unknown:
                break
            if found is None:
                break
            ruling = self._referee.judge([ruling.claim._replace(witness=found.sketch.text())])[0]
        return ruling


def _nowhere(rule: Rule) -> Condition:
    whole = And(rule.pattern.conditions)
    return Not(logic.renamed(whole, {name: f"#{rule.number}:{name}" for name in mentioned(whole)}))


def _overlays(kind: str, meetings: Sequence[Meeting]) -> list[str]:
    """Sentences to try, all of the least size that a witness can have. With none, no alignment has a conflict."""
    overlays = [Overlay(one, other, alignment) for one, other, alignment in meetings if alignment is not None]
    texts: dict[str, int] = {}
    for overlay in sorted(overlays, key=lambda overlay: overlay.size):
        if len(texts) == _TRIES or overlay.size > min(texts.values(), default=overlay.size):
            break
        if sketch := overlay.sketch(kind):
            texts[sketch.text()] = overlay.size
    return list(texts)
