"""Rewritings of the IR that keep its meaning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sgp_asp.ir.actions import SetAttribute
from sgp_asp.ir.patterns import And, Condition, Distance, Not, Or, Pattern
from sgp_asp.ir.rules import Rule
from sgp_asp.ir.values import Derived, TextFunction
from sgp_asp.treebank.items import item


@dataclass(frozen=True, slots=True)
class Item(TextFunction):
    """The value under a key of a FEATS or MISC column."""

    key: str

    def apply(self, text: str) -> str | None:
        return item(text, self.key)

    def __str__(self) -> str:
        return f"the item {self.key}"


def on_scale(pattern: Pattern, scale: str) -> Pattern:
    """Measure word order by an attribute, so that no test of order holds of a node that lacks it."""

    def scaled(condition: Condition) -> Condition:
        if isinstance(condition, And | Or):
            return replace(condition, parts=tuple(map(scaled, condition.parts)))
        if isinstance(condition, Not):
            return replace(condition, part=scaled(condition.part))
        return replace(condition, scale=scale) if isinstance(condition, Distance) else condition

    return replace(pattern, conditions=tuple(map(scaled, pattern.conditions)))


def spread_columns(rules: Sequence[Rule]) -> list[Rule]:
    """Make a write of a whole FEATS or MISC column also write each key that another of these rules writes.

    Then two writes disagree only if they name the same attribute.
    """
    written = {action.attribute for rule in rules for action in rule.actions if isinstance(action, SetAttribute)}
    keys = [attribute.partition(".") for attribute in sorted(written) if "." in attribute]
    if not any(column in written for column, _, _ in keys):
        return list(rules)

    def spread(rule: Rule) -> Rule:
        own = {(action.node, action.attribute): action for action in rule.actions if isinstance(action, SetAttribute)}
        implied = [
            SetAttribute(node, f"{column}.{key}", action.value and Derived(action.value, Item(key)), span=action.span)
            for (node, attribute), action in own.items()
            for column, _, key in keys
            if column == attribute and (node, f"{column}.{key}") not in own
        ]
        return replace(rule, actions=(*rule.actions, *implied))

    return list(map(spread, rules))
