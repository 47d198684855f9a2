"""The text of `--help`. Typer's own shows Python's types, and has no sections unless it draws boxes."""

import inspect
from collections.abc import Iterable
from dataclasses import fields
from enum import Enum
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from sgp_asp.limits import Limits

_EXAMPLES = {
    "sgp-asp": [
        "convert my.rules old.conllu -o new.conllu",
        "search '{upos:VERB}=v >obj {}=o' treebank/",
        "convert --help",
    ],
    "convert": [
        "convert my.rules old.conllu -o new.conllu",
        "convert fix.rules treebank/ --diff",
        "convert fix.rules treebank/ --in-place",
    ],
    "check": [
        "check my.rules",
        "check my.rules --corpus treebank/ --fail-on attested --baseline accepted.tsv",
        "check my.rules --corpus treebank/ --format html -o findings.html",
    ],
    "search": [
        "search '{upos:VERB}=v >obj {}=o' treebank/",
        "search '{}=v >obj {}=o' treebank/ --count-by v.lemma --format csv",
    ],
    "lint": ["lint builtin:ud-lint treebank/"],
    "learn": [
        "learn old.conllu corrected.conllu -o my.rules",
        "learn --pick 50 old.conllu corrected.conllu --from my.rules -o next.conllu",
    ],
    "explain": ["explain my.rules old.conllu --sentence 2 --rule 1"],
    "test": ["test my.rules"],
    "eval": ["eval gold.conllu new.conllu", "eval gold.conllu --source old.conllu --rules my.rules"],
    "apply": ["apply edits.tsv old.conllu -o new.conllu"],
    "export": ["export my.rules old.conllu -o audit/"],
    "help": ["help R002"],
}

# In this order, after the options of the command itself.
_SECTIONS = {
    "Reading rules and treebanks": ("--dialect", "--strategy", "--config", "--encoding", "--skip-invalid"),
    "Large treebanks": ("--jobs", "--scheduler"),
}
_LIMITS = "Limits (a run that passes one stops, and names the flag to raise)"


def usage_pieces(parameters: Iterable[Any]) -> list[str]:
    """Such as `RULES INPUTS... [OPTIONS]`."""
    arguments = (each for each in parameters if each.param_type_name == "argument")
    return [*(_argument(each) if each.required else f"[{_argument(each)}]" for each in arguments), "[OPTIONS]"]


def write_page(command: Any, context: Any, page: Any, commands: Iterable[tuple[str, str]] = ()) -> None:
    """`page` is the formatter of typer's own help."""
    command.format_usage(context, page)
    page.write_paragraph()
    with page.indentation():
        page.write_text(inspect.cleandoc(command.help or ""))
    if examples := _EXAMPLES.get(context.info_name):
        with page.section("Examples" if len(examples) > 1 else "Example"):
            page.write("".join(f"  sgp-asp {example}\n" for example in examples))
    sections: dict[str, list[tuple[str, str]]] = {"Commands": list(commands)}
    sections |= {title: [] for title in ("Arguments", "Options", *_SECTIONS, _LIMITS)}
    for parameter in command.get_params(context):
        if parameter.param_type_name == "argument":
            sections["Arguments"].append((_argument(parameter), parameter.help or ""))
        elif not parameter.hidden:
            sections[_section(parameter)].append((_flags(parameter, command), _meaning(parameter)))
    for title, rows in sections.items():
        if rows:
            with page.section(title):
                page.write_dl(rows, col_max=26)


def _section(option: Any) -> str:
    if option.name in (f"max_{limit.name}" for limit in fields(Limits)):
        return _LIMITS
    return next((title for title, flags in _SECTIONS.items() if set(flags) & set(option.opts)), "Options")


def _argument(argument: Any) -> str:
    name = str(argument.metavar or argument.name).upper().removesuffix("...")
    return f"{name}..." if argument.nargs == -1 else name


def _flags(option: Any, command: Any) -> str:
    flags = " / ".join(", ".join(sorted(names, key=len)) for names in (option.opts, option.secondary_opts) if names)
    if option.is_flag:
        return flags
    return f"{flags} {option.metavar or _value(inspect.signature(command.callback).parameters[option.name].annotation)}"


def _value(kind: Any) -> str:
    """A word for what an option of this type takes. The type is the first in `Annotated[list[int] | None, ...]`."""
    if get_origin(kind) is Literal:
        return "|".join(get_args(kind))
    if get_args(kind):
        return _value(get_args(kind)[0])
    if issubclass(kind, Enum):
        return "|".join(choice.value for choice in kind)
    return {Path: "FILE", int: "N", float: "N"}.get(kind, "NAME")


def _meaning(option: Any) -> str:
    default = getattr(option.default, "value", option.default)
    if option.secondary_opts:
        default = (option.opts if default else option.secondary_opts)[0]
    shown = isinstance(default, str | int | float) and not isinstance(default, bool) and default != ""
    return f"{option.help or ''}{f' Default: {default}.' * shown}{' Required.' * option.required}"
