"""`sgp-asp apply`."""

from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.api.apply import apply
from sgp_asp.api.treebanks import Input
from sgp_asp.cli.console import say
from sgp_asp.cli.messages import Messages
from sgp_asp.cli.options import FollowDepsOption, OutputOption
from sgp_asp.report.columns import counted


def command(
    ops: Annotated[Path, typer.Argument(help="A command list, with tabs or as CSV, or what clingo printed; or -.")],
    inputs: Annotated[list[str], typer.Argument(help="The treebank that it was made from; - is standard input.")],
    out: OutputOption = None,
    compat: Annotated[
        bool, typer.Option("--compat", help="As Semgrex-Plus does: write both tag columns, let the last command win.")
    ] = False,
    follow_deps: FollowDepsOption = True,
    in_place: Annotated[
        bool, typer.Option("--in-place", help="Replace each file that changes; if one fails, none.")
    ] = False,
) -> None:
    """Carry out a command list, which may have been edited by hand, or clingo's answer to an export."""
    applied = apply(
        ops, Input(inputs), Messages(None), output=out, in_place=in_place, compat=compat, follow_deps=follow_deps
    )
    say(f"{counted(applied.commands, 'command')} carried out in {counted(applied.sentences, 'sentence')}")
