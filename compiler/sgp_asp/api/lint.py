"""Looking for what the `forbid` lines of a rule file forbid."""

from collections.abc import Collection
from contextlib import closing
from typing import NamedTuple

from sgp_asp import workers
from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import error
from sgp_asp.engine.violations import ForbiddenMatch
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import Name, refuse_baseline_over_treebank
from sgp_asp.treebank.reader import bundled
from sgp_asp.workbench.linting import LintJob, for_linting
from sgp_asp.workbench.linting.baseline import LintBaseline, baseline_text


class LintFindings(NamedTuple):
    violations: list[ForbiddenMatch]
    sentences: int
    known: int
    """How many more violations the baseline excuses."""


def run(
    rule_set: RuleSet,
    source: Input,
    baseline: LintBaseline,
    ignored: Collection[str],
    skip_invalid: bool,
    listener: Listener,
    jobs: int | None,
    scheduler: str | None = None,
) -> LintFindings:
    job = LintJob(for_linting(rule_set, ignored), skip_invalid, baseline.sentences)
    violations: list[ForbiddenMatch] = []
    met: set[str] = set()
    sentences = found = 0
    results = workers.run(job, bundled(source.batches()), jobs, scheduler)
    with listener.progress(source.size()) as advance, closing(results):
        for result in results:
            violations += [violation for violation in result.violations if not baseline.excuses(violation)]
            sentences, found = sentences + result.sentences, found + len(result.violations)
            met |= result.excepted
            listener.on_warnings(result.skipped)
            advance(result.size)
    listener.on_warnings(baseline.unneeded(met, ignored))
    return LintFindings(violations, sentences, found - len(violations))


def refuse_misuse(baseline: Name | None, write_baseline: Name | None) -> None:
    if baseline and write_baseline:
        raise error("B041", "--write-baseline lists every violation anew", hint="leave out --baseline")
    refuse_baseline_over_treebank(write_baseline)


def save_baseline(found: LintFindings, path: Name) -> None:
    with output(path) as writer:
        writer.write(baseline_text(found.violations))
