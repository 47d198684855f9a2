"""The subcommands that typer reads, each with the shared flags."""

import inspect
import os
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any, get_args

import typer
from typer.core import TyperCommand, TyperGroup

from sgp_asp.cli.flags import Declared, Option, with_shared_flags

COMMANDS = {
    "convert": "Convert treebanks with a rule file.",
    "check": "Prove which rules can interfere, with a sentence that shows it.",
    "lint": "Find where treebanks break the `forbid` lines of a rule file.",
    "learn": "Learn rules from corrected sentences, or pick the sentences to correct next.",
    "search": "Find a pattern in treebanks.",
    "explain": "Show what the rules do to one sentence, or why one does not fire.",
    "test": "Run the before/after examples kept with a rule set.",
    "eval": "Score a treebank against a gold one.",
    "apply": "Carry out a list of commands from `convert --ops`, or clingo's answer.",
    "export": "Write the rules as programs that plain clingo runs.",
    "depedit": "Run a DepEdit file with DepEdit's own flags and output.",
    "help": "Explain the code of an error or a warning, or list all the codes.",
}


def _for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """The command with its flags in typer's terms."""

    def translated(parameter: inspect.Parameter) -> inspect.Parameter:
        kind, flag = get_args(parameter.annotation)
        if isinstance(flag, Declared):
            flag = (typer.Option if isinstance(flag, Option) else typer.Argument)(*flag.names, **flag.settings)
        return parameter.replace(annotation=Annotated[kind, flag])

    def run(**arguments: Any) -> None:
        command(**arguments)

    parameters = list(map(translated, inspect.signature(command).parameters.values()))
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__doc__ = command.__doc__
    return run


class _Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        from sgp_asp.cli.help_pages import usage_pieces

        return usage_pieces(self.params)

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from sgp_asp.cli.help_pages import write_page

        write_page(self, ctx, formatter)


class _Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        from sgp_asp.cli.help_pages import write_page

        write_page(self, ctx, formatter, COMMANDS.items())


def _being_completed() -> str | None:
    """The command on the line that a shell asks to complete. Bash sends it in one variable, other shells in another."""
    words = (os.environ.get("_TYPER_COMPLETE_ARGS") or os.environ.get("COMP_WORDS", "")).split()
    return next((word for word in words[1:] if word in COMMANDS), None)


def _show_version(asked: bool) -> None:
    if asked:
        from sgp_asp import __version__

        print(f"sgp-asp {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Convert and check dependency treebanks with Semgrex-Plus, DepEdit and Grew rules."""


def application(chosen: str | None) -> typer.Typer:
    """Only the chosen command is imported; the others are there to be listed and suggested."""
    completing = "_SGP_ASP_COMPLETE" in os.environ
    if completing:
        chosen = _being_completed()
    app = typer.Typer(
        cls=_Group,
        add_completion=completing or chosen not in COMMANDS,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    for name, summary in COMMANDS.items():
        # `depedit` reads its own flags, and is only listed here.
        if name == chosen != "depedit":
            command = import_module(f"sgp_asp.cli.{name}").command
            # `help` reads no input, so the shared flags would mean nothing to it.
            app.command(name, cls=_Command)(_for_typer(command if name == "help" else with_shared_flags(command)))
        else:
            app.command(name, help=summary)(lambda: None)
    return app
