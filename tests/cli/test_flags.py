"""An ordinary command line is read without typer, and must mean what it means to typer."""

import inspect
import subprocess
import sys
from importlib import import_module

import pytest

from sgp_asp.cli import commands, depedit, flags

ORDINARY = {
    "only the arguments": "convert a.rules b -",
    "flags among the arguments": "convert -q a.rules -j 2 b -o - c --no-follow-deps --max-seconds 7",
    "a choice, a path, a flag twice": "convert a.rules b --on-conflict keep --ops x.csv --jobs 1 --jobs 3",
    "a repeated flag": "search {} b --count-by a --count-by b --format csv --limit 2 --encoding latin-1",
    "a switch": "lint a.rules b --skip-invalid --baseline known.tsv",
}
FOR_TYPER = {
    "help": "convert a.rules b -h",
    "no input": "convert a.rules",
    "no value": "convert a.rules b -o",
    "too small": "search {} b --limit 0",
    "no number": "search {} b --limit x",
    "no such choice": "lint a.rules b --format pdf",
    "no such flag": "lint a.rules b --no-quiet",
    "a value after =": "convert a.rules b --jobs=2",
    "the end of the flags": "convert -- a.rules -q",
}


def read(line):
    name, *words = line.split()
    return flags.read(flags.with_shared_flags(import_module(f"sgp_asp.cli.{name}").command), words)


@pytest.mark.parametrize("line", ORDINARY.values(), ids=list(ORDINARY))
def test_typer_reads_the_same(line, monkeypatch):
    given = {}

    def recording(command):
        def record(**arguments):
            given.update(arguments)

        record.__signature__ = inspect.signature(flags.with_shared_flags(command))
        return record

    monkeypatch.setattr(commands, "with_shared_flags", recording)
    commands.application(line.split()[0])(line.split(), standalone_mode=False)
    assert read(line) == given


@pytest.mark.parametrize("line", FOR_TYPER.values(), ids=list(FOR_TYPER))
def test_anything_else_is_left_to_typer(line):
    assert read(line) is None


SMALL_JOBS = {
    "depedit": (["depedit", "-c", "a.ini"], {"typer", "regex", "lark", "clingo", "argparse", "inspect", "pathlib"}),
    "convert": (["convert", "a.rules"], {"typer", "rich"}),
    "search": (["search", "{} >obj {}"], {"typer", "rich"}),
}


@pytest.mark.parametrize(("words", "unused"), SMALL_JOBS.values(), ids=list(SMALL_JOBS))
def test_a_small_job_imports_no_library_that_it_does_not_use(words, unused, tmp_path):
    (tmp_path / "a.ini").write_text("pos=/V.*/\tnone\t#1:pos=X\n")
    (tmp_path / "a.rules").write_text("{}=h >obj {}=d => {}=h >dobj {}=d\n")
    (tmp_path / "a.conllu").write_text("1\tgo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n\n")
    command = [sys.executable, "-X", "importtime", "-m", "sgp_asp", *words, "a.conllu"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "sgp_asp" in imported
    assert not imported & unused


DEPEDIT_LINES = {
    "only an input": ("a.conllu", True),
    "switches among the inputs": ("-q a --text - -d b", True),
    "values, of which the last counts": ("-c x.ini a -k both --jobs 2 --config y.ini --max-seconds 5 -o out", True),
    "an abbreviation": ("--conf x.ini a", False),
    "joined switches": ("-qd a", False),
    "no input": ("-q", False),
    "no value": ("a -c", False),
    "no such choice": ("-k all a", False),
    "a limit of nothing": ("--max-seconds 0 a", False),
    "the version": ("--version a b", False),
}


@pytest.mark.parametrize(("line", "ordinary"), DEPEDIT_LINES.values(), ids=list(DEPEDIT_LINES))
def test_depedit_reads_an_ordinary_line_as_argparse_would(line, ordinary):
    assert depedit._ordinary(line.split()) == (depedit._parsed(line.split()) if ordinary else None)
