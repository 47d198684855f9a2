"""`sgp-asp check`."""

import json
from collections.abc import Callable, Iterator
from dataclasses import fields
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from sgp_asp.cli.console import progress
from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.ir.rules import RuleSet
from sgp_asp.proofs import conflicts
from sgp_asp.proofs.conflicts.corpus import consult
from sgp_asp.proofs.findings import Findings
from sgp_asp.report.findings_json import as_json
from sgp_asp.report.findings_text import as_text
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import batches, total_size
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers.guarded import guarded, streamed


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
    findings = _findings(rule_set, corpus or [])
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


def _findings(rule_set: RuleSet, corpus: list[str]) -> Findings:
    stages, what = conflicts.stages(rule_set.strategy), "checking these rules"
    with progress(total_size(corpus)) as advance:
        if stages is None:
            task = partial(_in_order, rule_set, bool(corpus))
            (parts,) = streamed(task, _announced(batches(corpus), advance), rule_set.name, what)
            return Findings(rule_set, **parts)
        findings = Findings(rule_set, **guarded(partial(_at_once, rule_set), rule_set.name, what))
        if corpus:
            consult(findings, stages, batches(corpus), advance)
        return findings


def _parts(findings: Findings) -> dict[str, Any]:
    """All but the rules, which the parent has, and which are slow to send."""
    return {part.name: getattr(findings, part.name) for part in fields(findings) if part.name != "rule_set"}


def _at_once(rule_set: RuleSet) -> dict[str, Any]:
    return _parts(conflicts.check(rule_set))


def _in_order(rule_set: RuleSet, has_corpus: bool, corpus: Iterator[Batch]) -> list[dict[str, Any]]:
    from sgp_asp.proofs import order

    return [_parts(order.check(rule_set, corpus if has_corpus else None))]


def _announced(corpus: Iterator[Batch], advance: Callable[[int], None]) -> Iterator[Batch]:
    for batch in corpus:
        yield batch
        advance(batch.size)
