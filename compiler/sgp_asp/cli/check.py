"""`sgp-asp check`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.check import find, refuse_misuse, save_baseline
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say
from sgp_asp.cli.messages import Messages
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    RulesArgument,
    StrategyOption,
    load_rules,
)
from sgp_asp.diagnostics import error
from sgp_asp.proofs.findings import FailOn
from sgp_asp.report.columns import counted
from sgp_asp.report.findings_json import as_json
from sgp_asp.report.findings_summary import summary_line
from sgp_asp.report.findings_text import as_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting


class Format(StrEnum):
    text = "text"
    json = "json"
    html = "html"


def command(
    rules: RulesArgument,
    more: Annotated[
        list[str] | None, typer.Argument(help="Further files of the corpus, as in `--corpus *.conllu`.")
    ] = None,
    corpus: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="A treebank in which to count the conflicts and look up tags, labels and features."
        ),
    ] = None,
    format: Annotated[Format, typer.Option(help="json and html hold all the findings.")] = Format.text,
    out: Annotated[str | None, typer.Option("--output", "-o", metavar="FILE", help="Write the findings here.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every finding, not the first of each kind.")] = False,
    overlaps: Annotated[bool, typer.Option("--overlaps", help="List the overlaps, also the harmless ones.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 on warnings and undecided pairs too.")] = False,
    fail_on: Annotated[
        FailOn, typer.Option(help="Exit with 1 on any conflict, or only on one that the corpus shows.")
    ] = "any",
    baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Pass over the accepted findings in this file.")
    ] = None,
    write_baseline: Annotated[
        str | None, typer.Option(metavar="FILE", help="Accept all present findings, and list them in this file.")
    ] = None,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Pass over malformed sentences of the corpus.")
    ] = False,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Prove which rules can interfere, with a sentence that shows it. Exits with 1 if there is a conflict."""
    if more and not corpus:
        hint = "it takes one rule file; to look for its conflicts in a treebank, name that with --corpus"
        raise error("C033", f"`check` does not know what to do with {more[0]}", hint=hint)
    corpus = [*(corpus or []), *(more or [])]
    refuse_misuse(fail_on, bool(corpus), baseline, write_baseline)
    rule_set = load_rules(rules, dialect, strategy, config, with_warnings=False)
    read = [*corpus, *([str(baseline)] if baseline else [])]
    refuse_overwriting({"--output": out, "--write-baseline": write_baseline}, rule_set.files, read)
    messages = Messages()
    findings = find(rule_set, Input(corpus) if corpus else None, messages, baseline, skip_invalid)
    messages.close()
    if write_baseline:
        save_baseline(findings, write_baseline)
    passed = bool(write_baseline) or not findings.fails(fail_on, strict)
    with output(out) as writer:
        if format is Format.json:
            writer.write(json.dumps(as_json(findings, passed), ensure_ascii=False) + "\n")
        elif format is Format.html:
            from sgp_asp.report.check_page import page

            writer.write(page(as_json(findings, passed)))
        elif write_baseline and not out:
            writer.write(summary_line(findings) + "\n")
        else:
            writer.write(as_text(findings, everything, overlaps))
    if write_baseline:
        count = len(findings.conflicts) + len(findings.undecided) + len(findings.lints)
        say(f"{write_baseline} now lists {counted(count, 'accepted finding')}")
    if not passed:
        raise typer.Exit(1)
