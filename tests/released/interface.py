"""Prints the public interface of the installed sgp-asp as JSON. Run at a release, it gives that `interface.json`."""

import contextlib
import inspect
import io
import json
import re

import sgp_asp
from sgp_asp.cli.app import main

COMMANDS = ("convert", "check", "search", "explain", "test", "eval", "apply", "export", "depedit")
OPAQUE = {"RuleSet"}


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        main([command, "--help"])
    # The flags start a line of the help, and two spaces part them from what they do.
    named = re.findall(r"^  (-\S+(?: \S+)*)", shown.getvalue(), re.MULTILINE)
    return sorted(set(re.findall(r"(?<!\S)--?[a-z][\w-]*", " ".join(named))))


def parameters(function):
    """Such as `["rules", "*output=None"]`, where a star marks one that must be given by keyword."""
    marks = {inspect.Parameter.KEYWORD_ONLY: "*", inspect.Parameter.VAR_POSITIONAL: "*..."}
    marks[inspect.Parameter.VAR_KEYWORD] = "**..."
    return [
        marks.get(each.kind, "") + each.name + ("" if each.default is each.empty else f"={each.default!r}")
        for each in inspect.signature(function).parameters.values()
    ]


def interface():
    signatures, members = {}, {}
    for name in sgp_asp.__all__:
        thing = getattr(sgp_asp, name)
        if not inspect.isclass(thing):
            signatures[name] = parameters(thing)
        elif name in OPAQUE:
            members[name] = []
        else:
            members[name] = [member for member in dir(thing) if not member.startswith("_")]
            members[name] = sorted({*members[name], *inspect.get_annotations(thing)} - {*dir(Exception)})
            for member in ("__init__", *members[name]):
                if inspect.isfunction(method := getattr(thing, member, None)):
                    signatures[f"{name}.{member}"] = parameters(method)
    return {"signatures": signatures, "members": members, "flags": {command: flags(command) for command in COMMANDS}}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=1))
