"""`sgp-asp apply`."""

from pathlib import Path
from typing import Annotated

import typer

from sgp_asp.cli.console import say, warn
from sgp_asp.cli.outputs import FollowDepsOption, OutputOption
from sgp_asp.diagnostics import Source, error
from sgp_asp.engine.together import command_list
from sgp_asp.engine.together.replay import Replay
from sgp_asp.report.columns import counted
from sgp_asp.treebank.files import STDIN, read_chunks, read_source, text_source
from sgp_asp.treebank.output import output
from sgp_asp.treebank.overwriting import refuse_overwriting
from sgp_asp.treebank.reader import batches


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
    refuse_overwriting({"-o": out}, [] if str(ops) == "-" else [str(ops)], inputs)
    listed = command_list.parse(_command_list(ops, inputs))
    replay = Replay(listed, compat, follow_deps)
    with output(out) as treebank:
        for text in replay.texts(batches(inputs)):
            treebank.write(text)
    for warning in replay.warnings:
        warn(warning)
    say(f"{counted(sum(map(len, listed.values())), 'command')} carried out in {counted(len(listed), 'sentence')}")


def _command_list(ops: Path, inputs: list[str]) -> Source:
    if str(ops) != "-":
        return read_source(ops)
    if "-" in inputs:
        message = "the commands and the treebank cannot both come from standard input"
        raise error("X010", message, hint="name one of them as a file")
    return text_source(STDIN, "".join(text for text, _ in read_chunks(None)))
