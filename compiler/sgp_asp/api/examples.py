"""Running the before/after examples kept with a rule set."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sgp_asp.api.rules import Rules, rule_set_of
from sgp_asp.diagnostics import Place, error
from sgp_asp.engine.batch import Job
from sgp_asp.engine.sentence_run import Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report import examples_text
from sgp_asp.workbench.examples import RuleExample, find_examples, results
from sgp_asp.workbench.explain import Explainer
from sgp_asp.workers.guarded import guarded


class ExampleResult(NamedTuple):
    """An example passed if it has no `problems`. It belongs to the `rules`, and `fired` are all that fired on it."""

    file: str
    line: int
    rules: list[int]
    fired: list[int]
    problems: list[str]


@dataclass(frozen=True)
class ExampleResults:
    examples: list[ExampleResult]
    text: str = field(repr=False)

    @property
    def failures(self) -> list[ExampleResult]:
        return [example for example in self.examples if example.problems]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __str__(self) -> str:
        return self.text


def run_examples(rules: Rules) -> ExampleResults:
    """Run the examples kept with the rules, as `sgp-asp test` does. Raises `InputError` if there are none."""
    rule_set = rule_set_of(rules)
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
    text = "\n".join([*lines, *examples_text.summary(outcomes, rule_set)]) + "\n"
    return ExampleResults(list(map(_result, outcomes)), text)


def _result(outcome: results.ExampleOutcome) -> ExampleResult:
    place, rules = outcome.example.place, [rule.number for rule in outcome.example.rules]
    return ExampleResult(place.file, place.line, rules, outcome.fired, outcome.problems)
