"""Deciding each conflict that screening left possible: a witness, a proof that there is none, or a reason."""

from collections.abc import Iterable, Sequence
from itertools import combinations_with_replacement

from sgp_asp.ir.rules import Forbid
from sgp_asp.proofs.conflicts import questions
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.confirm import Confirmer, Evidence, Suspicion, Trial
from sgp_asp.proofs.conflicts.quick_witness import QuickWitness
from sgp_asp.proofs.conflicts.screening import CasePair, Screening
from sgp_asp.proofs.conflicts.search import TRIES, Doubt, Proof, WitnessSearch
from sgp_asp.proofs.conflicts.threats import Threats
from sgp_asp.proofs.conflicts.wording import described
from sgp_asp.proofs.findings import CONFLICTS, Interference, Pair, Question, Undecided

_ENOUGH_CHOICES = 3
_BUDGET = 100_000  # for one question, in the units of `questions.cost`: 25 searches among eight words
_MOST_UNFINISHED = 4  # choices of one question whose short search reaches its bound


class Decider:
    """Collects the `verdicts` on one stage, and for each `forbid` that was `assumed`, the questions that needed it."""

    def __init__(self, confirmer: Confirmer, search: WitnessSearch, threats: Threats) -> None:
        self._confirmer = confirmer
        self._search = search
        self._threats = threats
        self._conflicting: set[frozenset[int]] = set()
        self.verdicts: list[Interference | Undecided] = []
        self.assumed: dict[Forbid, dict[Question, None]] = {}

    def pairs(self, screening: Screening) -> None:
        """In an ordered stage, two rules cannot conflict: the earlier one is meant to win."""
        suspects = {
            (pair, kind): found
            for kind in CONFLICTS
            for pair, found in screening.suspects[kind].items()
            if pair[0] == pair[1] or not self._confirmer.stage.ordered
        }
        trials = self._try_quickly({question: _quick(question[1], found) for question, found in suspects.items()})
        self._conflicting.update(frozenset(pair) for (pair, _), trial in trials.items() if trial.confirms)
        for (pair, kind), found in sorted(suspects.items()):
            trial = trials.get((pair, kind))
            verdict: Interference | Undecided | None = None
            if trial is not None and trial.confirms:
                verdict = self._reported(trial)
            elif trial is not None or any(each.alignment is None for each in found):
                choices = dict.fromkeys((each.one.case, each.other.case) for each in found)
                verdict = self.search(pair, kind, choices, patient=not self.must_change(pair))
            if verdict is None:
                self._threats.clear(pair, kind)
            else:
                self.verdicts.append(verdict)
            if isinstance(verdict, Interference):
                self._conflicting.add(frozenset(pair))

    def must_change(self, rules: Iterable[int]) -> bool:
        """Whether these rules have a conflict already. A long search is wasted on rules that will be rewritten."""
        return any(frozenset(pair) in self._conflicting for pair in combinations_with_replacement(rules, 2))

    def _reported(self, trial: Trial) -> Interference:
        return described(trial, self._confirmer.stage.ordered)

    def _try_quickly(self, witnesses: dict[Question, list[str]]) -> dict[Question, Trial]:
        best: dict[Question, Trial] = {}
        for attempt in range(TRIES):
            asked = {
                question: Suspicion(*question, texts[attempt])
                for question, texts in witnesses.items()
                if attempt < len(texts) and not (attempt and best[question].evidence is Evidence.REPORTED)
            }
            for question, trial in zip(asked, self._confirmer.judge(list(asked.values())), strict=True):
                if question not in best or trial.evidence > best[question].evidence:
                    best[question] = trial
        return best

    def search(
        self, pair: Pair, kind: str, choices: Iterable[Sequence[Case]], patient: bool
    ) -> Interference | Undecided | None:
        """The verdict on matches of any of these `choices` of cases; None if it is proved that they do not conflict."""
        results = self._within_budget(kind, choices, patient)
        if trials := [result for result in results if isinstance(result, Trial)]:
            return self._reported(min(trials, key=lambda trial: trial.suspicion.witness.count("\n")))
        if doubts := [result for result in results if isinstance(result, Doubt)]:
            reason, trial, _ = min(doubts, key=lambda doubt: doubt.trial is None)
            shown = trial and self._reported(trial)
            return Undecided(pair, kind, reason, "", *((shown.witness, shown.hint) if shown else ()))
        for forbid in (forbid for result in results if isinstance(result, Proof) for forbid in result.assumed):
            self.assumed.setdefault(forbid, {})[pair, kind] = None
        return None

    def _within_budget(
        self, kind: str, choices: Iterable[Sequence[Case]], patient: bool
    ) -> list[Trial | Proof | Doubt]:
        """All choices get a short search first, since a witness for one makes the long searches needless.

        Once there is a witness, further choices can only give a shorter one, so few are tried.
        """
        results: list[Trial | Proof | Doubt] = []
        unfinished: dict[int, Sequence[Case]] = {}
        spent = 0
        for cases in choices:
            if _has_witness(results) and (unfinished or len(results) >= _ENOUGH_CHOICES):
                break
            if spent > _BUDGET or len(unfinished) == _MOST_UNFINISHED:
                return [*results, Doubt("their optional parts combine in too many ways to search them all")]
            spent += questions.cost(cases)
            results.append(result := self._search.decide(kind, cases, hurried=True))
            if isinstance(result, Doubt) and result.ran_out:
                unfinished[len(results) - 1] = cases
        for position, cases in unfinished.items() if patient and not _has_witness(results) else ():
            results[position] = self._search.decide(kind, cases)
            if not isinstance(results[position], Proof):
                break
        return results


def _has_witness(results: Iterable[Trial | Proof | Doubt]) -> bool:
    return any(isinstance(result, Trial) for result in results)


def _quick(kind: str, pairs: Sequence[CasePair]) -> list[str]:
    """Sentences to try, all of the least size that a witness can have. With none, no alignment has a conflict."""
    overlays = [QuickWitness(one, other, alignment) for one, other, alignment in pairs if alignment is not None]
    texts: dict[str, int] = {}
    for overlay in sorted(overlays, key=lambda overlay: overlay.size):
        if len(texts) == TRIES or overlay.size > min(texts.values(), default=overlay.size):
            break
        if sketch := overlay.sketch(kind):
            texts[sketch.text()] = overlay.size
    return list(texts)
