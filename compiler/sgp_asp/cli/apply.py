"""`sgp-asp apply`."""

from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.apply import apply
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say, warn
from sgp_asp.cli.options import FollowDepsOption, OutputOption
from sgp_asp.report.columns import counted


def command(
    ops: Annotated[Path, typer.Argument(help="A command list from `convert --ops` or from Semgrex-Plus, or -.")],
    inputs: Annotated[list[str], typer.Argument(help="The treebank that it was made from; - is standard input.")],
    out: OutputOption = None,
    compat: Annotated[
        bool, typer.Option("--compat", help="As Semgrex-Plus does: write both tag columns, let the last command win.")
    ] = False,
    follow_deps: FollowDepsOption = True,
) -> None:
    """Carry out a command list, which may have been edited by hand."""
    applied = apply(ops, Input(inputs), output=out, compat=compat, follow_deps=follow_deps)
    for warning in applied.warnings:
        warn(warning)
    say(f"{counted(applied.commands, 'command')} carried out in {counted(applied.sentences, 'sentence')}")
