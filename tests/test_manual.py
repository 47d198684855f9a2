"""The examples in the README and the manual, run as a reader would.

In a `console` block, what follows a `$` line is that command's output, and `...` stands for any lines. A `rules`
block is saved if it has a file name, and else tested by its own examples. A `diff` block edits a saved file. A
`python` block is run. The `sh` blocks of the README set up a venv, and are left to `.ci/run`.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from sgp_asp.diagnostics import Source
from sgp_asp.dialects import queries
from support import ROOT, run_cli

BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def output_of(command):
    program, *arguments = shlex.split(command)
    assert program == "sgp-asp"
    status, out, err = run_cli(*arguments)
    assert status != 2, err
    return out + err


def follow_console(text):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        expected = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines())
        output = output_of(command)
        assert re.fullmatch(expected + r"\n*", output), f"{command}\n{output}"


def follow_rules(name, text):
    Path(name or "block.rules").write_text(text, encoding="utf-8")
    if not name:
        status, out, err = run_cli("test", "block.rules")
        assert (status, err) == (0, ""), out
        assert "# example:" in text


def follow_diff(name, text):
    old, new = ("".join(line[1:] for line in text.splitlines(keepends=True) if line[0] == sign) for sign in "-+")
    before = Path(name).read_text(encoding="utf-8")
    assert old in before
    Path(name).write_text(before.replace(old, new) if old else before + new, encoding="utf-8")


FOLDERS = dict.fromkeys(["tutorial", "learn", "lint", "language", "search", "rule-sets"], "examples/tutorial")
FOLDERS |= dict.fromkeys(["../README", "convert", "check", "order", "french", "export", "library", "files"], ".")


@pytest.mark.parametrize("name", FOLDERS)
def test_examples(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path / FOLDERS[name])
    blocks = BLOCK.findall(page(name))
    assert blocks
    for kind, file, text in blocks:
        if kind == "console":
            follow_console(text)
        elif kind == "python":
            exec(text, {})
        elif kind not in ("sh", "yaml"):
            {"rules": follow_rules, "diff": follow_diff}[kind](file, text)


def test_every_pattern_in_the_reference_compiles():
    tables = re.findall(r"^\| Pattern \|.*\n.*\n((?:\|.*\n)+)", page("language"), re.MULTILINE)
    cells = [row.split(" | ")[0] for table in tables for row in table.splitlines()]
    patterns = [pattern.replace("\\|", "|") for cell in cells for pattern in re.findall("`(.*?)`", cell)]
    assert len(patterns) > 40
    for pattern in patterns:
        assert not queries.lower(Source("language.md", pattern), as_rule=True).warnings


@pytest.mark.parametrize("file", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda file: file.name)
def test_links_lead_somewhere(file):
    prose = re.sub("`.*?`", "", BLOCK.sub("", file.read_text(encoding="utf-8")))
    for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = file.parent / name if name else file
        assert target.exists()
        if anchor:
            titles = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
