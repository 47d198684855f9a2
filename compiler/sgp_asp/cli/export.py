"""`sgp-asp export`."""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.export import export
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say
from sgp_asp.cli.options import (
    ConfigOption,
    DialectOption,
    RulesArgument,
    StrategyOption,
    load_rules,
)
from sgp_asp.diagnostics import printable
from sgp_asp.ir.rules import RuleSet, Together, is_simultaneous
from sgp_asp.report.columns import counted


def command(
    rules: RulesArgument,
    out: Annotated[Path, typer.Option("--output", "-o", help="The folder to write. An earlier export is replaced.")],
    inputs: Annotated[list[str] | None, typer.Argument(help="Treebanks to write as facts, and to replay.")] = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Write the rules as programs that plain clingo runs, and a script that replays a treebank's conversion."""
    rule_set = load_rules(rules, dialect, strategy, config)
    export(rule_set, Input(inputs) if inputs else None, output=out)
    advice = _advice(rule_set, out) if inputs else ["name a treebank for facts.lp"]
    advice[0] = f"{counted(len(rule_set.rules), 'rule')} exported; {advice[0]}"
    for line in advice:
        say(printable(line))


def _advice(rule_set: RuleSet, out: Path) -> list[str]:
    """Plain clingo is named only where one run of it is the whole conversion."""
    quoted = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    strategy = rule_set.strategy
    if not is_simultaneous(strategy):
        return [f"the programs show where they match, and do not convert: see {quoted([str(out / 'README.txt')])}"]
    lines = [f"run it with: python {quoted([str(out / 'replay.py')])}"]
    if isinstance(strategy, Together) and not strategy.repeat:
        programs = quoted(str(out / name) for name in ("program.lp", "facts.lp"))
        lines.append(f"see its operations with: python -m clingo {programs}")
    return lines
