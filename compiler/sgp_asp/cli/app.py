"""The `sgp-asp` command: finds the subcommand, gives it the shared flags, and turns failures into messages."""

import inspect
import io
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from importlib import import_module
from typing import Annotated, Any

import typer

from sgp_asp import limits
from sgp_asp.cli.console import say
from sgp_asp.diagnostics import InputError

COMMANDS = {
    "convert": "Convert treebanks with a rule file.",
    "check": "Prove which rules can interfere, with a sentence that shows it.",
    "search": "Find a pattern in treebanks.",
    "explain": "Show what the rules do to one sentence, or why one does not fire.",
    "test": "Run the before/after examples kept with a rule set.",
    "eval": "Score a treebank against a gold one.",
    "apply": "Carry out a list of commands written by `convert --ops`.",
    "export": "Write the rules as programs that plain clingo runs.",
    "depedit": "Run a DepEdit file with DepEdit's own flags and output.",
}


def _option(name: str, kind: Any, default: object, help: str) -> inspect.Parameter:
    annotation = Annotated[kind, typer.Option(f"--{name.replace('_', '-')}", help=help)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _with_shared_flags(command: Callable[..., None]) -> Callable[..., None]:
    def run(**arguments: Any) -> None:
        arguments.pop("encoding")
        chosen = {limit.name: arguments.pop(f"max_{limit.name}") for limit in fields(limits.Limits)}
        with limits.applied(limits.Limits(**chosen)):
            command(**arguments)

    parameters = [*inspect.signature(command, eval_str=True).parameters.values()]
    parameters.append(_option("encoding", str | None, None, "The encoding of input files."))
    parameters += [_option(f"max_{limit.name}", int, limit.default, "A limit.") for limit in fields(limits.Limits)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__doc__ = command.__doc__
    return run


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"sgp-asp {version('sgp-asp')}")
        raise typer.Exit


def _top(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Convert and check dependency treebanks with Semgrex-Plus, DepEdit and Grew rules."""


def _application(chosen: str | None) -> typer.Typer:
    """Only the chosen command is imported; the others are there to be listed and suggested."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback()(_top)
    for name, summary in COMMANDS.items():
        if name == chosen:
            app.command(name)(_with_shared_flags(import_module(f"sgp_asp.cli.{name}").command))
        else:
            app.command(name, help=summary)(lambda: None)
    return app


def main(argv: Sequence[str] | None = None) -> None:
    """Always ends with `SystemExit`."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    chosen = next((argument for argument in arguments if not argument.startswith("-")), None)
    try:
        _application(chosen)(arguments, prog_name="sgp-asp")
    except InputError as problem:
        say(str(problem))
        sys.exit(2)
