"""`sgp-asp explain`: what the rules do to one sentence, or why one of them does not fire."""

from typing import Annotated

import typer

from sgp_asp.api.explain import explain
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import warn
from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.treebank.output import output


def command(
    rules: RulesArgument,
    inputs: Annotated[list[str], typer.Argument(metavar="INPUT...", help="Treebanks; - is standard input.")],
    sentence: Annotated[
        str | None, typer.Option(metavar="ID", help="A sent_id or number; the first by default.")
    ] = None,
    rule: Annotated[
        str | None, typer.Option(help="A rule's name or number: show its steps, or why it has none.")
    ] = None,
    compat: Annotated[bool, typer.Option("--compat", help="Run as `convert --compat` does.")] = False,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Show what the rules do to one sentence, step by step, or why one of them does not fire."""
    rule_set = load_rules(rules, dialect, strategy, config)
    explanation = explain(rule_set, Input(inputs), sentence=sentence, rule=rule, compat=compat)
    with output(None) as out:
        out.write(explanation.text)
    for warning in explanation.warnings:
        warn(warning)
    if explanation.problem:
        raise explanation.problem
