"""`sgp-asp test`: run the before/after examples kept with a rule set."""

from collections.abc import Iterator

import typer

from sgp_asp.analysis.example_results import Outcome, run_examples
from sgp_asp.analysis.examples import find_examples
from sgp_asp.cli.options import ConfigOption, DialectOption, RulesArgument, StrategyOption, load_rules
from sgp_asp.diagnostics import Place, error, printable
from sgp_asp.dialects import rule_path
from sgp_asp.engine.job import Job
from sgp_asp.engine.work import Options
from sgp_asp.ir.rules import RuleSet
from sgp_asp.report.columns import counted, indented
from sgp_asp.report.terminal_tree import draw_difference
from sgp_asp.treebank.output import output

_RULES_NAMED = 10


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
    outcomes = run_examples(Job(rule_set, Options()), examples)
    failed = [outcome for outcome in outcomes if outcome.problems]
    with output(None) as out:
        out.write("".join(f"{line}\n" for line in (*_failures(failed, rule_set), *_summary(outcomes, rule_set))))
    if failed:
        raise typer.Exit(1)


def _failures(failed: list[Outcome], rule_set: RuleSet) -> Iterator[str]:
    if not failed:
        return
    from sgp_asp.analysis.explanation import Explainer
    from sgp_asp.report.explanation_text import why_not

    explainer = Explainer(rule_set, Options())
    for outcome in failed:
        example = outcome.example
        kind = "counterexample" if example.counterexample else "example"
        of_rule = f" of {example.rules[0].title}" if example.rules else ""
        yield printable(f"{example.place.file}:{example.place.line}: FAILED {kind}{of_rule}")
        yield from indented(map(printable, outcome.problems))
        if outcome.actual:
            yield from indented(draw_difference(outcome.expected, outcome.actual, outcome.wrong))
            yield f"  fired: {_named(outcome.fired, rule_set) or 'no rule'}"
        if outcome.missed:
            conflicts = explainer.story(example.sentence).trace.work.conflicts
            yield from indented(why_not(explainer.why_not(example.sentence, example.rules[0]), rule_set, conflicts))
        yield ""


def _summary(outcomes: list[Outcome], rule_set: RuleSet) -> Iterator[str]:
    failed = sum(bool(outcome.problems) for outcome in outcomes)
    yield f"{counted(len(outcomes), 'example')}: {len(outcomes) - failed:,} passed, {failed:,} failed"
    fired = {number for outcome in outcomes for number in outcome.fired}
    if idle := [rule.number for rule in rule_set.rules if rule.number not in fired]:
        yield f"{len(idle):,} of {counted(len(rule_set.rules), 'rule')} fired in no example: {_named(idle, rule_set)}"


def _named(numbers: list[int], rule_set: RuleSet) -> str:
    titles = [rule_set.rules[number - 1].title for number in numbers[:_RULES_NAMED]]
    return printable(", ".join(titles) + (", …" if len(numbers) > _RULES_NAMED else ""))
