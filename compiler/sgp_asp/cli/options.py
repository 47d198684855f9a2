"""The arguments and flags that several commands share."""

from typing import TYPE_CHECKING, Annotated

from sgp_asp.cli.flags import Argument, Option
from sgp_asp.cli.messages import Messages
from sgp_asp.diagnostics import Diagnostic, Place

if TYPE_CHECKING:
    from sgp_asp.ir.rules import RuleSet

RulesArgument = Annotated[str, Argument(help="A .rules, .ini or .grs file, or builtin:NAME.")]
DialectOption = Annotated[str | None, Option(help="semgrex, depedit or grew, if the file's name does not tell.")]
StrategyOption = Annotated[str | None, Option(help="The Grew strategy to run (main by default).")]
ConfigOption = Annotated[str | None, Option(help="Grew's labels: ud, sud, iwpt, pt, sequoia, orfeo or basic.")]
OutputOption = Annotated[
    str | None,
    Option("--output", "-o", metavar="FILE|DIR/", help="Write one treebank to FILE, or each file under DIR/."),
]
QuietOption = Annotated[bool, Option("--quiet", "-q", help="Print only results and errors.")]
SchedulerOption = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
FollowDepsOption = Annotated[bool, Option(help="Where DEPS repeats a basic edge that is changed, change it there too.")]

_WARNINGS_OF_A_KIND = 3


def load_rules(
    rules: str, dialect: str | None, strategy: str | None, config: str | None, with_warnings: bool = True
) -> "RuleSet":
    """Compile the rules and print their warnings."""
    from sgp_asp.api.rules import load_rules as load
    from sgp_asp.ir.rules import forbidden_in

    rule_set = load(rules, dialect=dialect, strategy=strategy, config=config)
    messages = Messages(_WARNINGS_OF_A_KIND)
    messages.on_warnings(rule_set.warnings if with_warnings else ())
    if not rule_set.rules and not forbidden_in(rule_set):
        hint = "see that this is the right file, and that it was saved"
        messages.on_warnings([Diagnostic("U005", "there are no rules to run", Place(rules), hint, "warning")])
    messages.close()
    return rule_set
