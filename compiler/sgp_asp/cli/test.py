"""`sgp-asp test`: run the before/after examples kept with a rule set."""

import typer

from sgp_asp.api.examples import run_examples
from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.treebank.output import output


def command(
    rules: RulesArgument,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Run the before/after examples kept with a rule set. Exits with 1 if one fails."""
    results = run_examples(load_rules(rules, dialect, strategy, config))
    with output(None) as out:
        out.write(results.text)
    if not results.passed:
        raise typer.Exit(1)
