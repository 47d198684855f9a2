"""Declaring a command's flags, and reading an ordinary command line from those declarations.

Importing typer takes longer than a small job, so it gets only what `read` passes on: help, completion, mistakes and
unusual spellings. `cli.commands` gives it the same declarations.
"""

import inspect
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from enum import Enum
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, get_args, get_origin

from sgp_asp import limits
from sgp_asp.cli import faults
from sgp_asp.treebank.decoding import declared_encoding
from sgp_asp.workers import isolated

_SETTINGS_UNDERSTOOD = {"help", "metavar", "min"}


class Declared:
    """Holds the arguments for typer's function of the same name as the subclass."""

    def __init__(self, *names: str, **settings: Any) -> None:
        self.names = names
        self.settings = settings


class Option(Declared):
    pass


class Argument(Declared):
    pass


def _option(name: str, kind: Any, default: object, **settings: Any) -> inspect.Parameter:
    annotation = Annotated[kind, Option(f"--{name.replace('_', '-')}", **settings)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _shared_flags() -> Iterator[inspect.Parameter]:
    help = "The encoding of input files that are not in UTF-8 or UTF-16, such as latin-1. Output is always UTF-8."
    yield _option("encoding", str | None, None, metavar="NAME", help=help)
    for limit in fields(limits.Limits):
        yield _option(f"max_{limit.name}", int, limit.default, min=1, metavar="N", help=limit.metadata["help"])


def with_shared_flags(command: Callable[..., None]) -> Callable[..., None]:
    def run(encoding: str | None, **arguments: Any) -> None:
        bounds = limits.Limits(**{limit.name: arguments.pop(f"max_{limit.name}") for limit in fields(limits.Limits)})
        with faults.reported(), limits.applied(bounds), declared_encoding(encoding), isolated():
            command(**arguments)

    parameters = [*inspect.signature(command, eval_str=True).parameters.values(), *_shared_flags()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__doc__ = command.__doc__
    return run


class _Unusual(Exception):
    """The command line is for typer to read."""


class _Flag:
    def __init__(self, parameter: inspect.Parameter) -> None:
        kind, declared = get_args(parameter.annotation) or (None, None)
        if not isinstance(declared, Declared) or not declared.settings.keys() <= _SETTINGS_UNDERSTOOD:
            raise _Unusual
        if isinstance(kind, UnionType) or NoneType in get_args(kind):
            kind, _ = get_args(kind)
        self.name, self.declared = parameter.name, declared
        self.repeats = get_origin(kind) is list
        self.kind = get_args(kind)[0] if self.repeats else kind

    def spellings(self) -> dict[str, bool]:
        """Each with the value that it gives a switch."""
        own = self.name.replace("_", "-")
        names = self.declared.names or [f"--{own}/--no-{own}" if self.kind is bool else f"--{own}"]
        return {spelling: not at for name in names for at, spelling in enumerate(name.split("/"))}

    def value(self, text: str) -> object:
        kind = self.kind
        if kind is str or (get_origin(kind) is Literal and text in get_args(kind)):
            return text
        if kind is Path and text and (os.access(text, os.R_OK) or not os.path.exists(text)):
            return Path(text)
        is_number = text.isascii() and text.isdigit() and len(text) < 20
        if kind is int and is_number and int(text) >= self.declared.settings.get("min", 0):
            return int(text)
        if isinstance(kind, type) and issubclass(kind, Enum) and text in [member.value for member in kind]:
            return kind(text)
        raise _Unusual


def read(command: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The arguments that typer would call the command with, or None if it is to be asked."""
    parameters = inspect.signature(command).parameters.values()
    try:
        given = _given([_Flag(parameter) for parameter in parameters], iter(words))
    except _Unusual:
        return None
    arguments = {parameter.name: parameter.default for parameter in parameters} | given
    return None if inspect.Parameter.empty in arguments.values() else arguments


def _given(flags: list[_Flag], words: Iterator[str]) -> dict[str, Any]:
    places = [flag for flag in flags if isinstance(flag.declared, Argument)]
    options = {name: (flag, on) for flag in flags if flag not in places for name, on in flag.spellings().items()}
    if any(flag.repeats for flag in places[:-1]):
        raise _Unusual
    given: dict[str, Any] = {}
    for word in words:
        if word in options:
            flag, on = options[word]
            value = on if flag.kind is bool else flag.value(_bare(next(words, "--")))
        elif places:
            flag = places[0] if places[0].repeats else places.pop(0)
            value = flag.value(_bare(word))
        else:
            raise _Unusual
        given[flag.name] = [*given.get(flag.name, []), value] if flag.repeats else value
    return given


def _bare(word: str) -> str:
    if word.startswith("-") and word != "-":
        raise _Unusual
    return word
