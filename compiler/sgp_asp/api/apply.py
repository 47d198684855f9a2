"""Carrying out a command list."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sgp_asp.api.treebanks import Input
from sgp_asp.diagnostics import Diagnostic, Source, error
from sgp_asp.engine.together import command_list
from sgp_asp.engine.together.replay import Replay
from sgp_asp.treebank import output as outputs
from sgp_asp.treebank.files import STDIN, read_chunks, read_source, text_source
from sgp_asp.treebank.overwriting import refuse_overwriting


class Applied(NamedTuple):
    commands: int
    sentences: int
    warnings: list[Diagnostic]


def apply(ops: Path, treebank: Input, *, output: Path | None, compat: bool, follow_deps: bool) -> Applied:
    """Write the edited treebank to `output`, where None is stdout."""
    refuse_overwriting({"-o": output}, [] if str(ops) == "-" else [str(ops)], treebank.names)
    listed = command_list.parse(_command_list(ops, treebank.names))
    replay = Replay(listed, compat, follow_deps)
    with outputs.output(output) as file:
        for text in replay.texts(treebank.batches()):
            file.write(text)
    return Applied(sum(map(len, listed.values())), len(listed), replay.warnings)


def _command_list(ops: Path, inputs: Sequence[str]) -> Source:
    if str(ops) != "-":
        return read_source(ops)
    if "-" in inputs:
        message = "the commands and the treebank cannot both come from standard input"
        raise error("X010", message, hint="name one of them as a file")
    return text_source(STDIN, "".join(text for text, _ in read_chunks(None)))
