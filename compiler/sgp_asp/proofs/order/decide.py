"""Deciding questions: by refuting all their critical pairs, or by finding a sentence on which one happens."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sgp_asp.proofs.findings import Interference, Pair, Undecided
from sgp_asp.proofs.order import wording
from sgp_asp.proofs.order.critical_pairs import CriticalPair
from sgp_asp.proofs.order.guess_witness import guess_witness
from sgp_asp.proofs.order.refute import unified
from sgp_asp.proofs.order.rule_summary import RuleSummary
from sgp_asp.proofs.order.tidy import needs_untidy_input
from sgp_asp.proofs.order.unifier.values import Values

MOST_STEPS = 2_000
"""For one question: how many critical pairs are unified. It counts steps, not time, so every run ends alike."""
ATTEMPTS = (1, 5, 14)
"""For one question: the sentences that are drafted in each round. All questions have a round before any has two."""
_LAST_FOR_GRAPHS, _LAST_FOR_TOKENS = 44, 28
"""The last round. A sentence of tokens costs more, since its values are searched for."""
_MOST_OPEN = 24
_SPENT = f"the question used up its budget of {MOST_STEPS:,} steps"
_NOT_FOUND = "no proof was found, and no sentence that was tried shows it"


class OrderEvidence(NamedTuple):
    """A sentence on which something happens. Of two, the one with the higher `rank` is the better witness."""

    finding: Interference
    is_hazard: bool
    rank: int
    final: bool
    """No better witness need be looked for."""


@dataclass(eq=False)
class OrderQuestion:
    """Can the actor do this to the target? The answer is no once `critical_pairs` has run out with none `open`."""

    kind: str
    actor: RuleSummary
    target: RuleSummary
    critical_pairs: Iterator[CriticalPair]
    open: list[CriticalPair] = field(default_factory=list)
    evidence: OrderEvidence | None = None
    tried: set[str] = field(default_factory=set)
    drafts: int = 0
    steps: int = 0
    cut_short: bool = False

    @property
    def rules(self) -> Pair:
        first, second = sorted((self.actor.rule.number, self.target.rule.number))
        return first, second

    def claim(self, kind: str = "") -> str:
        return wording.claim(kind or self.kind, self.actor.rule, self.target.rule)

    def undecided(self) -> Undecided | None:
        if self.evidence or not (self.open or self.cut_short):
            return None
        asked = wording.question(self.kind, self.actor.rule, self.target.rule)
        if self.cut_short:
            return Undecided(self.rules, self.kind, _SPENT, asked)
        doubt = next((critical.doubt for critical in self.open if critical.doubt), _NOT_FOUND)
        return Undecided(self.rules, self.kind, doubt, asked)


Trial = tuple[OrderQuestion, str]
"""A question, and a sentence to try it on."""


class OrderDecider:
    def __init__(self, values: Values) -> None:
        self.values = values
        self.if_tidy: set[Pair] = set()
        """The pairs for which some proof holds only if lists are tidy."""

    def settle(
        self, questions: Iterable[OrderQuestion], run: Callable[[Sequence[Trial]], Iterable[OrderEvidence | None]]
    ) -> list[OrderQuestion]:
        """Gives the questions that were not proved. `run` tries sentences with the engine, many at a time."""
        unproved = [question for question in questions if self._look(question, 1)]
        pending = unproved
        for attempts in (*ATTEMPTS, _LAST_FOR_GRAPHS if self.values.scheme else _LAST_FOR_TOKENS):
            trials = [(question, text) for question in pending for text in self._drafts(question, attempts)]
            for (question, _), evidence in zip(trials, run(trials), strict=True):
                if evidence and (not question.evidence or _merit(evidence) > _merit(question.evidence)):
                    question.evidence = evidence
            # The last and longest round is only for questions that have no witness at all.
            content = attempts >= ATTEMPTS[-1]
            pending = [it for it in pending if not (it.evidence and (it.evidence.final or content))]
        return unproved

    def _look(self, question: OrderQuestion, count: int) -> bool:
        """Go through the critical pairs until so many are open. False if it turns out that none is."""
        while len(question.open) < count and not question.cut_short:
            if (critical := next(question.critical_pairs, None)) is None:
                break
            question.steps += 1
            question.cut_short = question.steps > MOST_STEPS
            if question.cut_short or self._stands(question, critical):
                question.open.append(critical)
        return bool(question.open)

    def _stands(self, question: OrderQuestion, critical: CriticalPair) -> bool:
        if (unifier := unified(critical, self.values)) is None:
            return False
        if needs_untidy_input(critical, unifier):
            self.if_tidy.add(question.rules)
            return False
        return True

    def _drafts(self, question: OrderQuestion, attempts: int) -> Iterator[str]:
        if attempts > 1:
            self._look(question, _MOST_OPEN)
        for _ in range(attempts):
            attempt, index = divmod(question.drafts, len(question.open))
            question.drafts += 1
            text = guess_witness(question.open[index], question.target, self.values, attempt)
            if text and text not in question.tried:
                question.tried.add(text)
                yield text


def _merit(evidence: OrderEvidence) -> tuple[int, int]:
    return evidence.rank, -len(evidence.finding.witness)
