"""`sgp-asp lint`: find what the `forbid` lines of a rule file forbid."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

from sgp_asp.api.lint import LintFindings, refuse_misuse, run, save_baseline
from sgp_asp.api.rules import load_rules
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say
from sgp_asp.cli.flags import Argument, Option
from sgp_asp.cli.messages import Messages, Silence
from sgp_asp.cli.options import QuietOption, SchedulerOption
from sgp_asp.ir.rules import RuleSet, forbidden_in
from sgp_asp.report import violations
from sgp_asp.report.columns import counted
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.workbench.linting.baseline import LintBaseline

Format = Literal["text", "json", "html"]


def command(
    rules: Annotated[str, Argument(help="A .rules file with `forbid` lines, or builtin:ud-lint.")],
    inputs: Annotated[list[str], Argument(help="Treebanks, folders of them, or - for standard input.")],
    format: Annotated[Format, Option(help="html is a page with trees.")] = "text",
    out: Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write here.")] = None,
    baseline: Annotated[
        Path | None, Option(metavar="FILE", help="Pass over the known exceptions in this file.")
    ] = None,
    write_baseline: Annotated[
        str | None, Option(metavar="FILE", help="Accept all present violations, and list them in this file.")
    ] = None,
    ignore: Annotated[
        list[str] | None, Option(metavar="NAME", help="Leave out this `forbid`. May be repeated.")
    ] = None,
    skip_invalid: Annotated[bool, Option("--skip-invalid", help="Pass over malformed sentences.")] = False,
    quiet: QuietOption = False,
    jobs: Annotated[int | None, Option(min=1, metavar="N", help="Processes; by default one a core.")] = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Find where treebanks break the `forbid` lines of a rule file. Exits with 1 if they do."""
    refuse_misuse(baseline, write_baseline)
    rule_set, messages = load_rules(rules, dialect=None), Silence() if quiet else Messages()
    messages.on_warnings(rule_set.warnings)
    read = [*inputs, *([str(baseline)] if baseline else [])]
    refuse_overwriting({"-o": out, "--write-baseline": write_baseline}, rule_set.files, read, in_place="")
    ignored = [name for given in ignore or () for name in given.split(",")]
    found = run(rule_set, Input(inputs), LintBaseline(baseline), ignored, skip_invalid, messages, jobs, scheduler)
    messages.close()
    if write_baseline:
        save_baseline(found, write_baseline)
    if out or format != "text" or not write_baseline:
        with output(out) as writer:
            writer.write("".join(_shown(found, rule_set, rules, format)))
    if not quiet:
        say(violations.summary(*found))
        if write_baseline:
            say(f"{write_baseline} now lists {counted(len(found.violations), 'known exception')}")
    if found.violations and not write_baseline:
        raise SystemExit(1)


def _shown(found: LintFindings, rule_set: RuleSet, title: str, format: Format) -> Iterable[str]:
    if format == "json":
        return json.dumps(violations.as_json(*found), ensure_ascii=False), "\n"
    if format == "html":
        return [violations.page(title, forbidden_in(rule_set), *found)]
    return violations.lines(found.violations)
