"""The ways to name a rule set."""

import os
from os import PathLike

from sgp_asp import dialects
from sgp_asp.api.treebanks import WithText, is_text
from sgp_asp.ir.rules import RuleSet
from sgp_asp.treebank.files import text_source

Rules = RuleSet | str | PathLike[str] | WithText


def load_rules(
    path: str | PathLike[str], *, dialect: str | None = None, strategy: str | None = None, config: str | None = None
) -> RuleSet:
    """Compile a rule file or `builtin:NAME`. Raises `InputError` with every wrong rule."""
    return dialects.load(path, dialect, dialects.Choices(strategy, config))


def parse_rules(
    text: str, *, dialect: str = "semgrex", strategy: str | None = None, config: str | None = None
) -> RuleSet:
    """Compile rules that are given as text. Raises `InputError` with every wrong rule."""
    return dialects.lower(text_source("<rules>", text), dialect, dialects.Choices(strategy, config))


def is_rule_text(given: str) -> bool:
    """A string with a tab, a line break or `=>` is the text of rules; any other string is a path."""
    return is_text(given) or (("=>" in given or given.startswith("forbid ")) and not os.path.exists(given))


def rule_set_of(rules: Rules) -> RuleSet:
    if isinstance(rules, RuleSet):
        return rules
    if isinstance(rules, str | PathLike):
        return parse_rules(rules) if isinstance(rules, str) and is_rule_text(rules) else load_rules(rules)
    if not hasattr(rules, "text"):
        raise TypeError(f"rules are a RuleSet, a path, a text or a Learnt, not {type(rules).__name__}")
    return parse_rules(rules.text)
