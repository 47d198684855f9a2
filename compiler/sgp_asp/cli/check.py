"""`sgp-asp check`."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.check import find
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.messages import Messages
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    RulesArgument,
    StrategyOption,
    load_rules,
)
from sgp_asp.report.findings_json import as_json
from sgp_asp.report.findings_text import as_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting


class Format(StrEnum):
    text = "text"
    json = "json"
    html = "html"


def command(
    rules: RulesArgument,
    corpus: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="A treebank in which to count the conflicts and look up tags and labels."),
    ] = None,
    format: Annotated[Format, typer.Option(help="json and html hold all the findings.")] = Format.text,
    out: Annotated[Path | None, typer.Option("--output", "-o", help="Write the findings here.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every finding, not the first of each kind.")] = False,
    overlaps: Annotated[bool, typer.Option("--overlaps", help="List the overlaps, also the harmless ones.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 on warnings and undecided pairs too.")] = False,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Prove which rules can interfere, with a sentence that shows it. Exits with 1 if there is a conflict."""
    rule_set = load_rules(rules, dialect, strategy, config, with_warnings=False)
    refuse_overwriting({"--output": out}, rule_set.files, corpus or [])
    findings = find(rule_set, Input(corpus) if corpus else None, Messages())
    with output(out) as writer:
        if format is Format.text:
            writer.write(as_text(findings, everything, overlaps))
        elif format is Format.json:
            writer.write(json.dumps(as_json(findings), ensure_ascii=False) + "\n")
        else:
            from sgp_asp.report.check_page import page

            writer.write(page(as_json(findings)))
    if findings.conflicts or (strict and (findings.undecided or findings.lints)):
        raise typer.Exit(1)
