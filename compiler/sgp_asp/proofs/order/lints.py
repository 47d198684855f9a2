"""The warnings that go with the findings on order."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from sgp_asp.diagnostics import Diagnostic, Span
from sgp_asp.graphs.multigraph.graph import MultigraphModel
from sgp_asp.graphs.multigraph.labels import CORE, parts_of
from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.actions.graphs import AddEdge, Relabel, SetLabelPart
from sgp_asp.ir.descriptions import ValueTest
from sgp_asp.ir.labels import HasParts
from sgp_asp.ir.rules import Rule, RuleSet, Together
from sgp_asp.ir.values import Text
from sgp_asp.proofs.corpus import unattested, value_tests
from sgp_asp.proofs.findings import Lint, Pair
from sgp_asp.proofs.order import tidy


def tidy_lists(pairs: Collection[Pair], rule_set: RuleSet) -> Iterator[Lint]:
    """Says on what condition these pairs were proved harmless."""
    if pairs:
        subject = f"{len(pairs):,} pairs of rules" if len(pairs) > 1 else "one pair of rules"
        message = (
            f"for {subject}, check takes lists such as FEATS and DEPS to be tidy, and proves nothing of other lists"
        )
        numbers = sorted({number for pair in pairs for number in pair})
        place = rule_set.rules[numbers[0] - 1].span.place()._replace(column=0, line_text="")
        yield Lint(tuple(numbers), "assumes-tidy-lists", Diagnostic("C022", message, place, tidy.MEANING, "warning"))


def never_seen(rule_set: RuleSet, values: dict[str, set[str]]) -> Iterator[Lint]:
    """The tags and labels that rules ask for, but that no rule spells out and that are not among the `values`."""
    run = {rule.number: rule for _, rules in rule_set.strategy.groups() for rule in rules}
    spelled = tuple(
        replace(
            rule,
            actions=tuple(it for it in rule.actions if isinstance(it, SetAttribute) and isinstance(it.value, Text)),
        )
        for _, rule in sorted(run.items())
    )
    if isinstance(model := rule_set.model, MultigraphModel):
        labels = {label for rule in run.values() for label in _spelled_labels(rule)}
        cores = (parts_of(model.scheme, label).get(CORE, label) for label in labels)
        values = {**values, "deprel": {*values["deprel"], *labels, *cores}}
    return unattested([Together(spelled, repeat=True)], values, _tests)


def _spelled_labels(rule: Rule) -> Iterator[str]:
    for action in rule.actions:
        match action:
            case AddEdge(label=label) | Relabel(label=Text(label)):
                yield label
            case SetLabelPart(key=key, value=Text(label)) if key == CORE:
                yield label


def _tests(rule: Rule) -> Iterator[tuple[str, ValueTest, Span]]:
    """Of a label that is tested part by part, only the first part is looked up."""
    for attribute, test, span in value_tests(rule):
        for key, part in test.tests if isinstance(test, HasParts) else [(CORE, test)]:
            if part and key == CORE:
                yield attribute, part, span
