"""`sgp_asp.apply`."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from sgp_asp.api import apply as command
from sgp_asp.api.listener import Listener
from sgp_asp.api.treebanks import Treebank, input_of
from sgp_asp.diagnostics import Diagnostic
from sgp_asp.treebank.decoding import declared_encoding


@dataclass(frozen=True, kw_only=True)
class AppliedCommands:
    """How many `commands` were carried out, and in how many `sentences`."""

    commands: int
    sentences: int
    warnings: tuple[Diagnostic, ...]


def apply(
    ops: str | PathLike[str],
    treebank: Treebank,
    *,
    output: str | PathLike[str] | None = None,
    in_place: bool = False,
    compat: bool = False,
    follow_deps: bool = True,
    encoding: str | None = None,
) -> AppliedCommands:
    """Carry out the command list in the file `ops`, as `sgp-asp apply` does."""
    if in_place == (output is not None):
        raise ValueError("give either output or in_place")
    heard = Listener()
    with declared_encoding(encoding):
        done = command.apply(
            Path(ops),
            input_of(treebank),
            heard,
            output=output,
            in_place=in_place,
            compat=compat,
            follow_deps=follow_deps,
        )
    return AppliedCommands(commands=done.commands, sentences=done.sentences, warnings=tuple(heard.warnings))
