"""`--help` and shell completion."""

import re
import shlex
from dataclasses import fields

import pytest

from sgp_asp import Limits
from sgp_asp.cli.commands import COMMANDS
from support import run_cli


@pytest.mark.parametrize("command", COMMANDS)
def test_help_leads_with_an_example_and_ends_with_the_limits(command):
    shown = run_cli(command, "--help").out
    assert not re.search(r"<(str|int|path|list)|\b(TEXT|INTEGER|PATH|None)\b|x>=", shown)
    examples = re.findall(rf"^  (sgp-asp {command} .*)", re.split("\n[Oo]ptions:", shown)[0], re.MULTILINE)
    assert examples
    for flag in (word for example in examples for word in shlex.split(example) if word.startswith("-")):
        assert re.search(rf"^  (-\S+( \S+)?, )?{flag}\b", shown, re.MULTILINE)
    if command != "help":
        last_section = re.findall(r"^  (--[\w-]+)", shown.rpartition("\n\n")[2], re.MULTILINE)
        assert last_section == [f"--max-{limit.name.replace('_', '-')}" for limit in fields(Limits)]


COMPLETIONS = {
    "a command": ("bash", "sgp-asp conv", "convert"),
    "a flag": ("bash", "sgp-asp convert r.rules --in-", "--in-place"),
    "a choice": ("bash", "sgp-asp convert --on-conflict k", "keep"),
    "a flag in zsh": ("zsh", "sgp-asp search --count", "--count-by"),
    "a choice in fish": ("fish", "sgp-asp search --format js", "jsonl"),
}


@pytest.mark.parametrize(("shell", "line", "offered"), COMPLETIONS.values(), ids=list(COMPLETIONS))
def test_completion(shell, line, offered, monkeypatch):
    monkeypatch.setenv("_SGP_ASP_COMPLETE", f"complete_{shell}")
    monkeypatch.setenv("COMP_WORDS" if shell == "bash" else "_TYPER_COMPLETE_ARGS", line)
    monkeypatch.setenv("COMP_CWORD", str(len(line.split()) - 1))
    monkeypatch.setenv("_TYPER_COMPLETE_FISH_ACTION", "get-args")
    assert offered in run_cli().out
