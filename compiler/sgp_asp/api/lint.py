"""Looking for what the `forbid` lines of a rule file forbid."""

from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from sgp_asp import workers
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Input, Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine.violations import Violation
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.reader import bundled
from sgp_asp.workbench.linting import LintJob, for_linting
from sgp_asp.workbench.linting.baseline import Baseline


@dataclass(frozen=True, kw_only=True)
class Linting:
    """What `lint` found."""

    violations: tuple[Violation, ...]
    sentences: int
    known: int
    """How many more violations the baseline excuses."""
    warnings: tuple[Diagnostic, ...] = ()


def lint(
    rules: Rules,
    treebank: Treebank,
    *,
    baseline: str | PathLike[str] | None = None,
    ignore: Collection[str] = (),
    skip_invalid: bool = False,
    jobs: int | None = 1,
) -> Linting:
    """Find the violations of each `forbid` but those in `ignore`, as `sgp-asp lint` does. Raises `InputError`."""
    rule_set, heard = rule_set_of(rules), Listener()
    known = Baseline(None if baseline is None else Path(baseline))
    ignored = [ignore] if isinstance(ignore, str) else ignore
    found = run(rule_set, input_of(treebank), known, ignored, skip_invalid, heard, jobs)
    return replace(found, warnings=(*rule_set.warnings, *heard.warnings))


def run(
    rule_set: RuleSet,
    source: Input,
    baseline: Baseline,
    ignored: Collection[str],
    skip_invalid: bool,
    listener: Listener,
    jobs: int | None,
    scheduler: str | None = None,
) -> Linting:
    job = LintJob(for_linting(rule_set, ignored), skip_invalid, baseline.sentences)
    violations: list[Violation] = []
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
    return Linting(violations=tuple(violations), sentences=sentences, known=found - len(violations))
