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
from sgp_asp.proofs.conflicts.confirm import Confirmer, Evidence, Suspicion, Trial
from sgp_asp.proofs.conflicts.earlier_stages import EarlierStages
from sgp_asp.proofs.conflicts.quick_witness import QuickWitness
from sgp_asp.proofs.conflicts.screening import CONFLICTS, CriticalPair, Screening
from sgp_asp.proofs.conflicts.wording import described
from sgp_asp.proofs.findings import Interference, Question, Undecided
from sgp_asp.proofs.prover.problem import Unknown

_TRIES = 3


class Decider:
    """`earlier` has the rules of the stages before this one, by number."""

    def __init__(self, confirmer: Confirmer, earlier: Mapping[int, Rule]) -> None:
        self._confirmer = confirmer
        self._earlier = earlier

    @cached_property
    def _sources(self) -> EarlierStages:
        return EarlierStages(self._confirmer, self._earlier.values())

    def decide(self, screening: Screening) -> Iterator[Interference | Undecided]:
        suspects = {(pair, kind): found for kind in CONFLICTS for pair, found in screening.suspects[kind].items()}
        overlays = {question: _overlays(question[1], meetings) for question, meetings in suspects.items()}
        trials = self._try_overlays(overlays)
        for question, meetings in sorted(suspects.items()):
            trial = trials.get(question)
            if trial is not None and trial.evidence >= Evidence.OVERSHADOWED:
                yield described(trial)
            elif trial is not None or any(meeting.alignment is None for meeting in meetings):
                yield from self._search(question, meetings)

    def _try_overlays(self, overlays: dict[Question, list[str]]) -> dict[Question, Trial]:
        best: dict[Question, Trial] = {}
        for attempt in range(_TRIES):
            claims = [
                Suspicion(*question, texts[attempt])
                for question, texts in overlays.items()
                if attempt < len(texts) and not (attempt and best[question].evidence is Evidence.REPORTED)
            ]
            for trial in self._confirmer.judge(claims):
                question = trial.claim.rules, trial.claim.kind
                if question not in best or trial.evidence > best[question].evidence:
                    best[question] = trial
        return best

    def _search(self, question: Question, meetings: Sequence[CriticalPair]) -> Iterator[Interference | Undecided]:
        trials: list[Trial] = []
        reasons = []
        for cases in dict.fromkeys((meeting.one.case, meeting.other.case) for meeting in meetings):
            try:
                trials += filter(None, [self._search_cases(question, cases)])
            except Unknown as unknown:
                reasons.append(str(unknown))
        if trials:
            yield described(min(trials, key=lambda trial: trial.claim.witness.count("\n")))
        elif reasons:
            yield Undecided(*question, reasons[0])

    def _search_cases(self, question: Question, cases: tuple[Case, Case]) -> Trial | None:
        """A witness that `convert` confirms; None proves that there is none. Raises `Unknown`."""
        posed = questions.problem(cases)
        trials = []
        for found in islice(posed.sentences(questions.goal(question[1])), _TRIES):
            (trial,) = self._confirmer.judge([Suspicion(*question, found.sketch.text())])
            if trial.evidence is Evidence.UNREPORTED and trial.fired:
                trial = self._through_earlier_stages(trial) or self._past_earlier_stages(trial, cases)
            if trial.evidence >= Evidence.OVERSHADOWED:
                return trial
            trials.append(trial)
        if not trials:
            return None
        if all(trial.evidence is Evidence.NO_CONFLICT for trial in trials):
            raise Unknown(posed.doubt or "no sentence that was tried shows it")
        if self._earlier:
            raise Unknown("they conflict on some sentences, but none was found that the earlier stages can hand on")
        raise Unknown("two matches can conflict, but in every sentence that was tried a further match settles it")

    def _through_earlier_stages(self, trial: Trial) -> Trial | None:
        """Looks for a witness that the earlier stages turn into the one that they spoiled."""
        with suppress(InputError):
            source = self._sources.nearest(trial.claim.witness)
            (better,) = self._confirmer.judge([trial.claim._replace(witness=source)])
            if better.evidence >= Evidence.OVERSHADOWED:
                return better
        return None

    def _past_earlier_stages(self, trial: Trial, cases: tuple[Case, Case]) -> Trial:
        """Looks for a witness that is left alone by the earlier rules that spoiled the last ones."""
        avoided: set[int] = set()
        for _ in range(2 * _TRIES):
            spoilers = set(trial.fired) - avoided
            if not spoilers or trial.evidence is not Evidence.UNREPORTED:
                break
            avoided |= spoilers
            posed = questions.problem(cases, [_nowhere(self._earlier[number]) for number in sorted(avoided)])
            try:
                found = posed.smallest(questions.goal(trial.claim.kind))
            except Unknown:
                break
            if found is None:
                break
            trial = self._confirmer.judge([trial.claim._replace(witness=found.sketch.text())])[0]
        return trial


def _nowhere(rule: Rule) -> Condition:
    whole = And(rule.pattern.conditions)
    return Not(logic.renamed(whole, {name: f"#{rule.number}:{name}" for name in mentioned(whole)}))


def _overlays(kind: str, meetings: Sequence[CriticalPair]) -> list[str]:
    """Sentences to try, all of the least size that a witness can have. With none, no alignment has a conflict."""
    overlays = [QuickWitness(one, other, alignment) for one, other, alignment in meetings if alignment is not None]
    texts: dict[str, int] = {}
    for overlay in sorted(overlays, key=lambda overlay: overlay.size):
        if len(texts) == _TRIES or overlay.size > min(texts.values(), default=overlay.size):
            break
        if sketch := overlay.sketch(kind):
            texts[sketch.text()] = overlay.size
    return list(texts)
