"""`sgp-asp convert`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.convert import Extras, run
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say
from sgp_asp.cli.messages import Messages
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    FollowDepsOption,
    OutputOption,
    RulesArgument,
    StrategyOption,
    load_rules,
)
from sgp_asp.engine.conversion import ConflictError
from sgp_asp.engine.sentence_run import Options
from sgp_asp.report.summary import summary
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting


class OnConflict(StrEnum):
    first = "first"
    keep = "keep"
    error = "error"


def command(
    rules: RulesArgument,
    inputs: Annotated[list[str], typer.Argument(help="Treebank files or folders; - is standard input.")],
    out: OutputOption = None,
    ops: Annotated[Path | None, typer.Option(help="Also write the edits as a command list, for `apply`.")] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a report of what changed: FILE.html or FILE.json.")
    ] = None,
    validate: Annotated[
        bool, typer.Option("--validate", help="List the UD validation errors that the rules add; exit 1 if any.")
    ] = False,
    lang: Annotated[
        str | None, typer.Option(metavar="CODE", help="Validate, with the checks for this UD language too.")
    ] = None,
    on_conflict: Annotated[
        OnConflict,
        typer.Option(help="first: the earlier rule wins. keep: leave the sentence as it was. error: stop, exit 1."),
    ] = OnConflict.first,
    compat: Annotated[
        bool, typer.Option("--compat", help="Give the bytes of the tool that the rules are for.")
    ] = False,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Pass malformed sentences through, and count them.")
    ] = False,
    follow_deps: FollowDepsOption = True,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", help="Worker processes (default: the cores).")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Convert treebanks with a rule file. The result goes to standard output or -o, and a summary to stderr."""
    rule_set = load_rules(rules, dialect, strategy, config)
    refuse_overwriting({"-o": out, "--ops": ops, "--report": report}, rule_set.files, inputs)
    options, messages = Options(compat, on_conflict.value, skip_invalid, follow_deps), Messages()
    extras = Extras(ops=ops, report=report, validate=validate, lang=lang)
    try:
        tally, validation = run(rule_set, Input(inputs), output(out), options, extras, messages, jobs, scheduler)
    except ConflictError as problem:
        say(f"{problem}\nStopped at the first conflict, as --on-conflict error asks. `sgp-asp check` lists them all.")
        raise typer.Exit(1) from None
    messages.close()
    say(summary(tally, rule_set, options))
    if validation:
        say(str(validation))
        if validation.counts:
            raise typer.Exit(1)
