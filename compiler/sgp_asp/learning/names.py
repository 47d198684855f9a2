"""Names that tell what a rule does, such as `mod-to-amod-ADJ` or `invert-pobj`."""

import re
import unicodedata
from collections.abc import Iterable
from typing import assert_never

from sgp_asp.learning.rules import Assign, Condition, Invert, Merge, Move, Remove, Rule, SplitAt, SplitListed, TableRule
from sgp_asp.learning.trees import ABSENT, FEATURE

_PLACES = {"": "", ">": "with", ">--": "with", ">++": "with", "-": "after", ".": "before"}


class RuleNames:
    """Hands out each name once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)

    def unique(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}-{number}"
        self._taken.add(name)
        return name


def rule_name(rule: Rule) -> str:
    match rule:
        case Move() if rule.axis.encloses:
            quotes = rule.wanted and rule.wanted.values == rule.conditions[1].values
            return _joined("attach", rule.axis.value, "quote" if quotes else "bracket")
        case Move():
            anchor = rule.conditions[0]
            moved = ["dependents-of"] * (anchor.role == "head") + list(anchor.values[:3])
            goal = rule.wanted.values[0] if rule.wanted and not rule.wanted.negated else ""
            goal = "root" if rule.wanted and rule.wanted.question.relation == "<" else goal
            return _joined("move", *moved, rule.axis.value, goal)
        case Invert():
            return _joined("invert", rule.label, "as", rule.new_label)
        case Assign():
            anchor, *others = rule.conditions
            old = anchor.values[0]
            change = ["keep", old] if old == rule.value else [old, "to", "none" if rule.value == ABSENT else rule.value]
            return _joined(*change, *next(filter(None, map(_hint, others)), []))
        case TableRule():
            keys = [_short(key) for key in rule.keys if key != rule.attribute]
            return _joined("map", _short(rule.attribute), *(["by", *keys] if keys else []))
        case Remove():
            return "remove-old-values"
        case SplitAt():
            return _joined("split-at", unicodedata.name(rule.separator[0], "sign").lower())
        case SplitListed():
            return "split-multiword-tokens" if rule.token else "split-listed-words"
        case Merge():
            return f"merge-with-{'previous' if rule.backward else 'next'}-word"
        case _:
            assert_never(rule)


def table_name(rule: TableRule | SplitListed) -> str:
    return rule_name(rule).removeprefix("map-").replace("-", "_") + "_table"


def _hint(condition: Condition) -> list[str]:
    place, value = _PLACES.get(condition.question.relation), condition.values[0]
    if place is None or not _joined(value):
        return []
    if condition.role == "head":
        return ["not"] * condition.negated + ["under" if not place else f"if-head-{place}", value]
    return ["unless" if condition.negated else "if", place, value]


def _short(attribute: str) -> str:
    return "labels" if attribute == "deprel" else attribute.removeprefix(FEATURE)


def _joined(*parts: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", " ".join(parts)))
