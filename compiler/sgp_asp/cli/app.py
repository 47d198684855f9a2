"""The `sgp-asp` command: sets up the process and hands over to a subcommand."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from sgp_asp.cli import faults

_WITHOUT_TYPER = ("convert", "search", "lint")
"""The commands that are often given small jobs. Their modules must not import typer: see `cli.flags`."""


def main(argv: Sequence[str] | None = None) -> None:
    """Always ends with `SystemExit`."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    chosen = next((argument for argument in arguments if not argument.startswith("-")), None)
    if argv is None:
        # The process is ours, and compiling rules makes many objects that all live to its end.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
    if arguments[:1] == ["depedit"]:
        with faults.reported():
            from sgp_asp.cli import depedit
        depedit.main(arguments[1:])
        raise SystemExit(0)
    with faults.reported():
        if arguments and arguments[0] in _WITHOUT_TYPER and "_SGP_ASP_COMPLETE" not in os.environ:
            from sgp_asp.cli import flags

            command = flags.with_shared_flags(import_module(f"sgp_asp.cli.{chosen}").command)
            if (given := flags.read(command, arguments[1:])) is not None:
                command(**given)
                raise SystemExit(0)
        from sgp_asp.cli.commands import application

        application(chosen)(arguments, prog_name="sgp-asp")
