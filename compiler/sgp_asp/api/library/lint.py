"""`sgp_asp.lint`."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path

from sgp_asp.api.lint import refuse_misuse, run, save_baseline
from sgp_asp.api.listener import Listener
from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.engine import violations
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.rows import parse_rows
from sgp_asp.workbench.linting.baseline import LintBaseline


class Violation(violations.ForbiddenMatch):
    """A place where a sentence has what a `forbid` line forbids."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        from sgp_asp.report.svg_tree import figure, tree

        names = {str(node): name for name, node in self.nodes.items()}
        return figure(str(self), tree(parse_rows(self.conllu), names, names))


@dataclass(frozen=True, kw_only=True)
class LintResult:
    passed: bool
    """Whether the command would exit with 0."""
    violations: tuple[Violation, ...]
    sentences: int
    known: int
    """How many more violations the baseline excuses."""
    warnings: tuple[Diagnostic, ...]

    def __str__(self) -> str:
        return "\n".join(map(str, self.violations))


def lint(
    rules: Rules,
    treebank: Treebank,
    *,
    baseline: str | PathLike[str] | None = None,
    write_baseline: str | PathLike[str] | None = None,
    ignore: Collection[str] = (),
    skip_invalid: bool = False,
    jobs: int | None = 1,
    scheduler: str | None = None,
    encoding: str | None = None,
) -> LintResult:
    """Find the violations of each `forbid` but those in `ignore`, as `sgp-asp lint` does. Raises `InputError`."""
    ignored, heard = [ignore] if isinstance(ignore, str) else ignore, Listener()
    refuse_misuse(baseline, write_baseline)
    with declared_encoding(encoding):
        rule_set, source = rule_set_of(rules), input_of(treebank)
        if write_baseline:
            refuse_overwriting({"write_baseline": write_baseline}, rule_set.files, source.names)
        known = LintBaseline(None if baseline is None else Path(baseline))
        found = run(rule_set, source, known, ignored, skip_invalid, heard, jobs, scheduler)
    if write_baseline:
        save_baseline(found, write_baseline)
    return LintResult(
        passed=bool(write_baseline) or not found.violations,
        violations=tuple(
            Violation(**{key.name: getattr(it, key.name) for key in fields(it)}) for it in found.violations
        ),
        sentences=found.sentences,
        known=found.known,
        warnings=(*rule_set.warnings, *heard.warnings),
    )
