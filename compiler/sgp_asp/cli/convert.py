"""`sgp-asp convert`."""

from collections.abc import Mapping
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from sgp_asp.api.convert import Extras, run
from sgp_asp.api.destinations import for_output
from sgp_asp.api.destinations.base import Destination
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import has_colours, on_screen, say
from sgp_asp.cli.flags import Argument, Option
from sgp_asp.cli.messages import Grouped, Messages, Silence
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    FollowDepsOption,
    OutputOption,
    QuietOption,
    RulesArgument,
    SchedulerOption,
    StrategyOption,
    load_rules,
)
from sgp_asp.diagnostics import error
from sgp_asp.engine.conversion import ConflictError
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report.digest import Digest
from sgp_asp.report.summary import changed_files, summary
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting


class OnConflict(StrEnum):
    first = "first"
    keep = "keep"
    error = "error"


def command(
    rules: RulesArgument,
    inputs: Annotated[list[str], Argument(help="Treebank files or folders; - is standard input.")],
    out: OutputOption = None,
    diff: Annotated[bool, Option("--diff", help="Show what would change, as a patch for `git apply`.")] = False,
    in_place: Annotated[bool, Option("--in-place", help="Replace each file that changes; if one fails, none.")] = False,
    quiet: QuietOption = False,
    verbose: Annotated[bool, Option("--verbose", help="Print every conflict and warning.")] = False,
    ops: Annotated[
        str | None, Option(metavar="FILE", help="Also list the edits for `apply`, with tabs or as FILE.csv.")
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Also write a report of what changed: FILE.html or FILE.json.")
    ] = None,
    validate: Annotated[
        bool, Option("--validate", help="List the UD validation errors that the rules add; exit 1 if any.")
    ] = False,
    lang: Annotated[
        str | None, Option(metavar="CODE", help="Validate, with the checks for this UD language too.")
    ] = None,
    on_conflict: Annotated[
        OnConflict,
        Option(help="first: the earlier rule wins. keep: leave the sentence as it was. error: stop, exit 1."),
    ] = OnConflict.first,
    compat: Annotated[bool, Option("--compat", help="Give the bytes of the tool that the rules are for.")] = False,
    skip_invalid: Annotated[
        bool, Option("--skip-invalid", help="Pass malformed sentences through, and count them.")
    ] = False,
    follow_deps: FollowDepsOption = True,
    jobs: Annotated[int | None, Option("--jobs", "-j", help="Worker processes (default: the cores).")] = None,
    scheduler: SchedulerOption = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Convert treebanks with a rule file. By default the result goes to standard output."""
    asked = {"--diff": diff, "--in-place": in_place, "-o": out is not None}
    if len(given := [flag for flag in asked if asked[flag]]) > 1:
        hint = "review with --diff first, and then write with --in-place or -o"
        raise error("U020", f"{' and '.join(given)} cannot be given together", hint=hint)
    rule_set = load_rules(rules, dialect, strategy, config, with_warnings=not quiet)
    source, others = Input(inputs), {"--ops": ops, "--report": report}
    if diff:
        destination = _diff(rule_set, source, compat, others)
    else:
        destination = for_output(rule_set, source, "-o", out, in_place, others)
    options = Options(compat, on_conflict.value, skip_invalid, follow_deps)
    extras = Extras(ops=ops, report=report, validate=validate, lang=lang)
    messages = Silence() if quiet else _messages(rule_set, verbose, report, bar=not (diff and on_screen()))
    try:
        with closing(messages):
            tally, validation = run(rule_set, source, destination, options, extras, messages, jobs, scheduler)
    except ConflictError as problem:
        say(f"{problem}\nStopped at the first conflict, as --on-conflict error asks. `sgp-asp check` lists them all.")
        raise SystemExit(1) from None
    if not quiet:
        say(summary(tally, rule_set, options))
        if destination.files is not None:
            say(changed_files(len(destination.changed), len(destination.files), diff, out))
    if validation and (validation.counts or not quiet):
        say(str(validation))
        if validation.counts:
            raise SystemExit(1)


def _diff(rule_set: RuleSet, source: Input, compat: bool, others: Mapping[str, str | Path | None]) -> Destination:
    from sgp_asp.api.destinations.diff import Diff

    refuse_overwriting({"-o": None, **others}, rule_set.files, source.names, in_place="")
    if not on_screen():
        return Diff(source.names, output(None), rule_set, compat, "patch")
    return Diff(source.names, output(None), rule_set, compat, "coloured" if has_colours() else "marked")


def _messages(rule_set: RuleSet, verbose: bool, report: Path | None, bar: bool) -> Messages:
    return Messages(None, bar) if verbose else Grouped(Digest(rule_set), str(report) if report else None, bar)
