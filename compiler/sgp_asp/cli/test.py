"""`sgp-asp test`: run the before/after examples kept with a rule set."""

from functools import partial

import typer

from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.diagnostics import Place, error
from sgp_asp.dialects import rule_path
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report import examples_text
from sgp_asp.treebank.output import output
from sgp_asp.workbench.examples import Example, find_examples
from sgp_asp.workbench.examples.results import run_examples
from sgp_asp.workbench.explain import Explainer
from sgp_asp.workers.guarded import guarded


def command(
    rules: RulesArgument,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Run the before/after examples kept with a rule set. Exits with 1 if one fails."""
    rule_set, path = load_rules(rules, dialect, strategy, config), rule_path(rules)
    examples = find_examples(rule_set, path)
    if not examples:
        hint = (
            "above a rule, write the comments `example: Dogs/NOUN bark/VERB subj(bark, Dogs)` and "
            f"`gives: nsubj(bark, Dogs)`, or add {path.stem}.before.conllu and {path.stem}.after.conllu"
        )
        raise error("B013", "these rules have no examples", Place(str(path)), hint)
    lines, passed = guarded(partial(_run, rule_set, examples), str(path))
    with output(None) as out:
        out.write("\n".join(lines) + "\n")
    if not passed:
        raise typer.Exit(1)


def _run(rule_set: RuleSet, examples: list[Example]) -> tuple[list[str], bool]:
    outcomes = run_examples(Job(rule_set, Options()), examples)
    lines: list[str] = []
    if failed := [outcome for outcome in outcomes if outcome.problems]:
        explainer = Explainer(rule_set, Options())
        lines += (line for outcome in failed for line in examples_text.failure(outcome, rule_set, explainer))
    return [*lines, *examples_text.summary(outcomes, rule_set)], not failed
