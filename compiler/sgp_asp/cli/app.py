"""The `sgp-asp` command: sets up the process and hands over to a subcommand."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

_WITHOUT_TYPER = ("convert", "search", "lint")
"""The commands that are often given small jobs. Their modules must not import typer: see `cli.flags`."""


def main(argv: Sequence[str] | None = None) -> None:
    """Always ends with `SystemExit`."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if argv is None:
        # The process is ours, and compiling rules makes many objects that all live to its end.
        gc.set_threshold(1_000_000)
        statuses: list[object] = []
        # Exit functions that were there first, such as a profiler's, run last, and must not be cut off.
        atexit.register(_leave, [] if atexit._ncallbacks() else statuses)
        try:
            _run(arguments)
        except SystemExit as end:
            statuses.append(end.code)
            raise
    else:
        _run(arguments)


def _leave(statuses: list[object]) -> None:
    """End the process without taking its modules apart, which would copy every page that a worker has shared."""
    gc.freeze()
    if statuses and isinstance(statuses[0], int):
        with suppress(OSError, ValueError):
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            os._exit(statuses[0])


def _run(arguments: list[str]) -> None:
    from sgp_asp.cli import faults

    chosen = next((argument for argument in arguments if not argument.startswith("-")), None)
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
