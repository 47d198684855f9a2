"""The outcomes of examples, for the terminal."""

from collections.abc import Iterator, Sequence

from sgp_asp.diagnostics import printable
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report.columns import counted, indented
from sgp_asp.report.explanation_text import why_not
from sgp_asp.report.terminal_tree import draw_difference
from sgp_asp.workbench.examples.results import ExampleOutcome
from sgp_asp.workbench.explain import Explainer

_RULES_NAMED = 10


def failure(outcome: ExampleOutcome, rule_set: RuleSet, explainer: Explainer) -> Iterator[str]:
    """What went wrong, the trees, and if the example's rule did not fire, why."""
    example = outcome.example
    kind = "counterexample" if example.counterexample else "example"
    of_rule = f" of {example.rules[0].title}" if example.rules else ""
    yield printable(f"{example.place.file}:{example.place.line}: FAILED {kind}{of_rule}")
    yield from indented(map(printable, outcome.problems))
    if outcome.actual:
        yield from indented(draw_difference(outcome.expected, outcome.actual, outcome.wrong))
        yield f"  fired: {_named(outcome.fired, rule_set) or 'no rule'}"
    if outcome.missed:
        yield from indented(why_not(explainer.why_not(example.sentence, example.rules[0]), rule_set))
    yield ""


def summary(outcomes: Sequence[ExampleOutcome], rule_set: RuleSet) -> Iterator[str]:
    failed = sum(bool(outcome.problems) for outcome in outcomes)
    yield f"{counted(len(outcomes), 'example')}: {len(outcomes) - failed:,} passed, {failed:,} failed"
    fired = {number for outcome in outcomes for number in outcome.fired}
    if idle := [rule.number for rule in rule_set.rules if rule.number not in fired]:
        yield f"{len(idle):,} of {counted(len(rule_set.rules), 'rule')} fired in no example: {_named(idle, rule_set)}"


def _named(numbers: list[int], rule_set: RuleSet) -> str:
    titles = [rule_set.rules[number - 1].title for number in numbers[:_RULES_NAMED]]
    return printable(", ".join(titles) + (", …" if len(numbers) > _RULES_NAMED else ""))
