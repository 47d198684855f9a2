"""`sgp-asp eval`: score a treebank, or a conversion, against a gold treebank."""

import json
from contextlib import closing
from typing import Annotated, Literal

import typer

from sgp_asp.api.evaluate import score
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.messages import Messages
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    StrategyOption,
    load_rules,
)
from sgp_asp.report import scores_text
from sgp_asp.treebank.output import output


def command(
    gold: Annotated[str, typer.Argument(help="The treebank that is right.")],
    system: Annotated[
        str | None, typer.Argument(help="The one to score; by default what --rules make of --source.")
    ] = None,
    format: Annotated[Literal["text", "json"], typer.Option(help="How to print the scores.")] = "text",
    punct: Annotated[bool, typer.Option(help="Whether to score words whose gold label is punct or ponct.")] = True,
    subtypes: Annotated[
        bool, typer.Option(help="Whether nsubj:pass differs from nsubj; for the UD scorer it does not.")
    ] = True,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Leave out words with this gold label.")
    ] = None,
    source: Annotated[str | None, typer.Option(metavar="FILE", help="The treebank before conversion.")] = None,
    rules: Annotated[
        str | None, typer.Option(metavar="FILE", help="The rules, for coverage and errors by rule.")
    ] = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Score a treebank against a gold one: UAS, LAS, precision, recall, tags, labels and confusions."""
    rule_set = None if rules is None else load_rules(rules, dialect, strategy, config)
    scored, before = (None if name is None else Input([name]) for name in (system, source))
    with closing(Messages()) as messages:
        summary = score(Input([gold]), scored, before, rule_set, ignore or (), punct, subtypes, messages)
    with output(None) as out:
        out.write((json.dumps(summary, indent=2) if format == "json" else "\n".join(scores_text.lines(summary))) + "\n")
