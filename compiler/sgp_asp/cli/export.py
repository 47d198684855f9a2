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
from sgp_asp.report.columns import counted


def command(
    rules: RulesArgument,
    out: Annotated[Path, typer.Option("--output", "-o", help="The folder to write. An earlier export is replaced.")],
    inputs: Annotated[list[str] | None, typer.Argument(help="Treebanks to write as facts.lp.")] = None,
    dialect: DialectOption = None,
    strategy: StrategyOption = None,
    config: ConfigOption = None,
) -> None:
    """Write the rules as programs that plain clingo runs, and a treebank as their facts."""
    rule_set = load_rules(rules, dialect, strategy, config)
    export(rule_set, Input(inputs) if inputs else None, output=out)
    quoted = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    advice = f"run it with: python -m clingo {quoted(str(out / name) for name in ('program.lp', 'facts.lp'))}"
    say(
        printable(
            f"{counted(len(rule_set.rules), 'rule')} exported; {advice if inputs else 'name a treebank for facts.lp'}"
        )
    )
