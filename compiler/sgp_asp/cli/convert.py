"""`sgp-asp convert`."""

from contextlib import ExitStack, closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.cli.console import progress, say
from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.cli.outputs import FollowDepsOption, OutputOption, command_list
from sgp_asp.cli.warnings import Warnings
from sgp_asp.engine.batch import Job, Tally
from sgp_asp.engine.conversion import ConflictError, results
from sgp_asp.engine.sentence_run import Options
from sgp_asp.report.summary import summary
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import batches, total_size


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
    validate, review = validate or lang is not None, None
    if report or validate:
        from sgp_asp.api.review import Review
        from sgp_asp.workbench.observer import Observer

        review = Review(Observer(rule_set, compat, report is not None, validate, lang), report, inputs)
    options = Options(compat, on_conflict.value, skip_invalid, follow_deps, ops is not None, trace=review is not None)
    job, tally, warnings = Job(rule_set, options, review.observer if review else None), Tally(), Warnings()
    try:
        with ExitStack() as stack:
            treebank = stack.enter_context(output(out))
            list_commands = stack.enter_context(command_list(ops))
            if review:
                stack.enter_context(review.reporting())
            advance = stack.enter_context(progress(total_size(inputs)))
            for result in stack.enter_context(closing(results(job, batches(inputs), jobs, scheduler))):
                treebank.write(result.text)
                list_commands(result.commands)
                warnings.show(result.warnings)
                if result.conflicts:
                    say("\n".join(map(str, result.conflicts)))
                if review and result.observed:
                    review.add(result.observed)
                tally.add(result.tally)
                advance(result.size)
    except ConflictError as problem:
        say(f"{problem}\nStopped at the first conflict, as --on-conflict error asks. `sgp-asp check` lists them all.")
        raise typer.Exit(1) from None
    warnings.close()
    say(summary(tally, rule_set, options))
    if review and validate:
        say(str(review.validation))
        if review.validation.counts:
            raise typer.Exit(1)
