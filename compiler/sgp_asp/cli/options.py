"""The arguments and flags with which commands name a rule set."""

from typing import TYPE_CHECKING, Annotated

import typer

from sgp_asp.cli.warnings import Warnings
from sgp_asp.diagnostics import Diagnostic, Place

if TYPE_CHECKING:
    from sgp_asp.ir.rules import RuleSet

RulesArgument = Annotated[str, typer.Argument(help="A .rules, .ini or .grs file, or builtin:NAME.")]
DialectOption = Annotated[str | None, typer.Option(help="semgrex, depedit or grew, if the file's name does not tell.")]
StrategyOption = Annotated[str | None, typer.Option(help="The Grew strategy to run (main by default).")]
ConfigOption = Annotated[str | None, typer.Option(help="Grew's labels: ud, sud, iwpt, pt, sequoia, orfeo or basic.")]

_WARNINGS_OF_A_KIND = 3


def load_rules(
    rules: str, dialect: str | None, strategy: str | None, config: str | None, with_warnings: bool = True
) -> "RuleSet":
    """Compile the rules and print their warnings."""
    from sgp_asp import dialects

    rule_set = dialects.load(rules, dialect, dialects.Choices(strategy, config))
    warnings = Warnings(_WARNINGS_OF_A_KIND)
    warnings.show(rule_set.warnings if with_warnings else ())
    if not rule_set.rules:
        hint = "see that this is the right file, and that it was saved"
        warnings.show([Diagnostic("U005", "there are no rules to run", Place(rules), hint, "warning")])
    warnings.close()
    return rule_set
