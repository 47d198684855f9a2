"""Deciding one question with the solver: a witness that `convert` confirms, or a proof that there is none."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from sgp_asp.ir.patterns import Condition, Pattern
from sgp_asp.ir.rules import Forbid, Together
from sgp_asp.proofs.conflicts import questions
from sgp_asp.proofs.conflicts.cases import Case
from sgp_asp.proofs.conflicts.confirm import Confirmer, Evidence, Suspicion, Trial
from sgp_asp.proofs.conflicts.earlier_stages import WayBack
from sgp_asp.proofs.conflicts.lasting import outlasts
from sgp_asp.proofs.conflicts.overruling import not_overruled
from sgp_asp.proofs.conflicts.threats import Threats
from sgp_asp.proofs.prover.problem import Problem, Unknown

TRIES = 3


class Proof(NamedTuple):
    """There is no such conflict in a sentence that obeys these."""

    assumed: tuple[Forbid, ...] = ()


class Doubt(NamedTuple):
    """`trial` shows the conflict on a sentence as the stage receives it, for which no input was found."""

    reason: str
    trial: Trial | None = None
    ran_out: bool = False
    """Whether a search reached its bound, so that a longer one may settle it."""


class _Posed(NamedTuple):
    """A question, with what has been added to it because a witness was turned down."""

    kind: str
    cases: tuple[Case, ...]
    hurried: bool
    forbidden: tuple[Forbid, ...] = ()
    winners: tuple[Case, ...] = ()
    """Earlier cases of an ordered stage, whose matches must not overrule those of the last rule."""

    @property
    def goal(self) -> str:
        return questions.goal(self.kind, len(self.cases))

    def problem(self, avoided: Sequence[Pattern] = ()) -> Problem:
        also: dict[int, list[Condition]] = {
            index: [condition for winner in self.winners for condition in not_overruled(case, winner)]
            for index, case in enumerate(self.cases)
            if case.rule is self.cases[-1].rule
        }
        problem = questions.problem(self.cases, also, [*(forbid.pattern for forbid in self.forbidden), *avoided])
        problem.hurried = self.hurried
        return problem


class WitnessSearch:
    """A `forbid` or an earlier rule joins a question only once a witness has run into it, which keeps most small."""

    def __init__(self, confirmer: Confirmer, earlier: Sequence[Together], threats: Threats) -> None:
        self._confirmer = confirmer
        self._way_back = WayBack(confirmer, earlier) if earlier else None
        self._threats = threats

    def decide(self, kind: str, cases: Sequence[Case], hurried: bool = False) -> Trial | Proof | Doubt:
        posed = _Posed(kind, tuple(sorted(cases, key=lambda case: case.rule.number)), hurried)
        while isinstance(verdict := self._attempt(posed), _Posed):
            posed = verdict
        if isinstance(verdict, Proof):
            return self._proof(posed)
        return verdict

    def _attempt(self, posed: _Posed) -> Trial | Proof | Doubt | _Posed:
        """A verdict, or the question with more added to it."""
        problem, rules = posed.problem(), tuple(case.rule.number for case in posed.cases)
        doubt = None
        try:
            for found in islice(problem.sentences(posed.goal), TRIES):
                (trial,) = self._confirmer.alone.judge([Suspicion(rules, posed.kind, found.sketch.text())])
                if broken := [forbid for forbid in trial.broken if forbid not in posed.forbidden]:
                    return posed._replace(forbidden=(*posed.forbidden, *broken))
                if trial.confirms:
                    if self._way_back is None:
                        return trial
                    unreached = (
                        "they conflict on some sentences, but none was found that the earlier stages can hand on"
                    )
                    return self._way_back.input_for(trial.suspicion, posed.problem) or Doubt(unreached, trial)
                if trial.evidence is Evidence.UNREPORTED:
                    if winners := [
                        case for case in self._threats.overruling(rules[-1], trial) if case not in posed.winners
                    ]:
                        return posed._replace(winners=(*posed.winners, *winners))
                    doubt = "they can conflict, but in every sentence that was tried a further match settles it"
                doubt = doubt or problem.doubt or "no sentence that was tried shows it"
        except Unknown as unknown:
            doubt = doubt or str(unknown)
        if doubt is None:
            return Proof()
        everything = posed._replace(forbidden=self._confirmer.stage.forbidden)
        if len(everything.forbidden) == len(posed.forbidden):
            return Doubt(doubt, ran_out=problem.ran_out)
        narrowed = everything.problem()
        if narrowed.possible(posed.goal):
            return Doubt(doubt, ran_out=problem.ran_out or narrowed.ran_out)
        return everything

    def _proof(self, posed: _Posed) -> Proof | Doubt:
        """Checks that the earlier matches which it relies on are carried out, and drops each `forbid` it can spare."""
        losers = [case for case in posed.cases if case.rule is posed.cases[-1].rule]
        shaky = [each for each in posed.winners if any(self._threats.may_free(loser, each) for loser in losers)]
        if shaky:
            posed = posed._replace(winners=tuple(each for each in posed.winners if each not in shaky))
            if (problem := posed.problem()).possible(posed.goal):
                reason = f"{shaky[0].rule.title} overrules them, but its own match may be dropped"
                return Doubt(reason, ran_out=problem.ran_out)
        stage = self._confirmer.stage
        passing = [forbid for forbid in posed.forbidden if stage.repeat and not outlasts(forbid, [stage])]
        lasting = [forbid for forbid in posed.forbidden if forbid not in passing]
        for forbid in [*passing, *lasting] if len(posed.forbidden) + len(posed.winners) > 1 else ():
            fewer = posed._replace(forbidden=tuple(other for other in posed.forbidden if other is not forbid))
            if not fewer.problem().possible(posed.goal):
                posed = fewer
        if needed := [forbid for forbid in passing if forbid in posed.forbidden]:
            return Doubt(
                f"`{needed[0].name}` rules it out in the first round, but the rules may break that for the next"
            )
        return Proof(posed.forbidden)
