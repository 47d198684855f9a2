"""Which rule stands on a line."""

from collections.abc import Iterable

from sgp_asp.ir.rules import Rule

RuleLines = dict[tuple[str, int], list[Rule]]
"""By file and line. A line has several rules if they share it, or if its file is included twice."""


def rule_lines(rules: Iterable[Rule]) -> RuleLines:
    found: RuleLines = {}
    for rule in rules:
        first = rule.span.line
        for line in range(first, first + rule.span.text.rstrip().count("\n") + 1):
            found.setdefault((rule.span.source.name, line), []).append(rule)
    return found
