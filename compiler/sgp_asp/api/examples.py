"""Running the before/after examples kept with a rule set."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from sgp_asp.diagnostics import Place, error
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report import examples_text
from sgp_asp.workbench.examples import RuleExample, find_examples, results
from sgp_asp.workbench.explain import Explainer
from sgp_asp.workers.guarded import guarded


class ExampleResults(NamedTuple):
    text: str
    passed: bool


def run_examples(rule_set: RuleSet) -> ExampleResults:
    path = Path(rule_set.name)
    examples = find_examples(rule_set, path)
    if not examples:
        hint = (
            "above a rule, write the comments `example: Dogs/NOUN bark/VERB subj(bark, Dogs)` and "
            f"`gives: nsubj(bark, Dogs)`, or add {path.stem}.before.conllu and {path.stem}.after.conllu"
        )
        raise error("B013", "these rules have no examples", Place(str(path)), hint)
    return guarded(partial(_run, rule_set, examples), str(path))


def _run(rule_set: RuleSet, examples: list[RuleExample]) -> ExampleResults:
    outcomes = results.run_examples(Job(rule_set, Options()), examples)
    lines: list[str] = []
    if failed := [outcome for outcome in outcomes if outcome.problems]:
        explainer = Explainer(rule_set, Options())
        lines += (line for outcome in failed for line in examples_text.failure(outcome, rule_set, explainer))
    return ExampleResults("\n".join([*lines, *examples_text.summary(outcomes, rule_set)]) + "\n", not failed)
