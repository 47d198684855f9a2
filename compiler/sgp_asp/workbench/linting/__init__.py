"""`lint`: running the `forbid` lines of a rule set over a treebank."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from sgp_asp.diagnostics import Diagnostic, Place, error, nearest
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options, Work
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.ir.rules import RuleSet, Stages, Together, forbidden_in, stages_of
from sgp_asp.treebank.sentence import Batch, sentences


def for_linting(rule_set: RuleSet, ignored: Collection[str]) -> RuleSet:
    """The rule set up to its last `forbid`. Earlier stages still run, since that speaks of the trees they leave."""
    names = [forbid.name for forbid in forbidden_in(rule_set)]
    for name in ignored:
        if name not in names:
            close = nearest(name, names)
            hint = f"did you mean `{close}`?" if close else "give the name that follows `forbid`"
            raise error("B040", f"there is no `forbid {name}` to ignore", Place(rule_set.name), hint)
    stages: list[Together] = [
        replace(stage, forbidden=tuple(forbid for forbid in stage.forbidden if forbid.name not in ignored))
        for stage in stages_of(rule_set.strategy)
    ]
    while stages and not stages[-1].forbidden:
        stages.pop()
    if not stages:
        hint = 'write `forbid NAME "message": PATTERN` in a .rules file, or try builtin:ud-lint'
        raise error("B040", "these rules forbid nothing, so there is nothing to look for", Place(rule_set.name), hint)
    return replace(rule_set, strategy=Stages((*stages[:-1], replace(stages[-1], rules=(), repeat=False))))


class LintedBatch(NamedTuple):
    violations: list[ForbiddenMatch]
    skipped: list[Diagnostic]
    sentences: int
    excepted: set[str]
    """Those of the sentences that a baseline names."""
    size: int


class LintJob:
    """`excepted` are the `sent_id`s of a baseline. Whether they were met tells which of its lines are out of date."""

    def __init__(self, rule_set: RuleSet, skip_invalid: bool, excepted: Collection[str]) -> None:
        self._job = Job(rule_set, Options(skip_invalid=skip_invalid))
        self._excepted = frozenset(excepted)

    def __call__(self, batch: Batch) -> LintedBatch:
        skipped: list[Diagnostic] = []
        opened = (self._job.open_or_skip(sentence, skipped) for sentence in sentences(batch))
        works: list[Work] = [work for work in opened if work]
        self._job.finish(works)
        violations = [violation for work in works for violation in sorted(work.violations, key=lambda it: it.line)]
        met = self._excepted.intersection(work.sentence.sent_id for work in works) if self._excepted else ()
        return LintedBatch(violations, skipped, len(works), set(met), batch.size)
