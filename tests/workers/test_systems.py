"""What differs on macOS, on Windows and in a notebook, as far as it can be shown on any system."""

import contextlib
import io
import os
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import sgp_asp
from sgp_asp import workers
from sgp_asp.treebank.files import treebank_files
from sgp_asp.treebank.overwriting import identity
from sgp_asp.treebank.sentence import Batch
from sgp_asp.workers import parent as process
from support import conllu, run_cli

RULE = "{}=a >subj {}=b => {}=a >nsubj {}=b\n"
SENTENCE = conllu("chats/N/2/subj rêvent/V/0/root")
CONVERTED = SENTENCE.replace("subj", "nsubj")
FILES = {"my.rules": RULE, "my.ini": "func=/subj/\tnone\t#1:func=nsubj\n"}
FILES |= dict.fromkeys(["a.conllu", "B.conllu", "v[2]/c.conllu", "v[2]/[c].conllu"], SENTENCE)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("v[2]")
    for name, text in FILES.items():
        Path(name).write_bytes(text.encode())


PATTERNS = {
    "a star": ("*.conllu", ["B.conllu", "a.conllu"]),
    "a question mark": ("a.conll?", ["a.conllu"]),
    "brackets in a folder's name": ("v[2]/c*", ["v[2]/c.conllu"]),
    "a name that exists": ("v[2]/[c].conllu", ["v[2]/[c].conllu"]),
    "folders": ("v*", ["v[2]/[c].conllu", "v[2]/c.conllu"]),
}


@pytest.mark.parametrize(("pattern", "files"), PATTERNS.values(), ids=list(PATTERNS))
def test_a_pattern_is_expanded(pattern, files):
    assert treebank_files([pattern]) == files


def test_commands_and_the_library_take_patterns():
    assert run_cli("convert", "my.rules", "*.conllu").out == CONVERTED * 2
    assert sgp_asp.convert("my.rules", "*.conllu").text == CONVERTED * 2
    missing = run_cli("search", "{}", "*.cupt")
    assert (missing.status, "cannot read *.cupt" in missing.err) == (2, True)


OVERWRITES = {
    "convert, the rules": ("my.rules", "convert my.rules a.conllu -o other"),
    "convert --ops, an input": ("a.conllu", "convert my.rules a.conllu --ops other"),
    "convert, two outputs": ("B.conllu", "convert my.rules a.conllu -o B.conllu --ops other"),
    "convert, a file of a pattern": ("a.conllu", "convert my.rules *.conllu -o other"),
    "check, the corpus": ("a.conllu", "check my.rules --corpus a.conllu -o other"),
    "search, an input": ("a.conllu", "search {} a.conllu -o other"),
    "apply, the commands": ("my.rules", "apply my.rules a.conllu -o other"),
}


@pytest.mark.parametrize("link", [os.link, os.symlink], ids=["hard", "symbolic"])
@pytest.mark.parametrize(("victim", "command"), OVERWRITES.values(), ids=list(OVERWRITES))
def test_the_guard_knows_a_file_by_another_name(victim, command, link):
    link(victim, "other")
    refused = run_cli(*command.split())
    assert (refused.status, "U003" in refused.err) == (2, True)
    assert Path("other").read_bytes() == FILES[victim].encode()


def test_the_guard_covers_depedit_and_the_library():
    os.link("my.ini", "a.depedit.conllu")
    assert "U003" in run_cli("depedit", "-c", "my.ini", "B.conllu", "a.conllu").err
    assert not os.path.exists("B.depedit.conllu")
    with pytest.raises(sgp_asp.InputError, match="U003"):
        sgp_asp.convert("my.ini", SENTENCE, output="a.depedit.conllu")


def test_new_files_are_one_only_where_the_disk_ignores_case(monkeypatch):
    ignores_case = os.path.exists("A.CONLLU")
    assert (identity("Été") == identity("e\u0301te\u0301")) == ignores_case
    real = os.path.lexists
    monkeypatch.setattr(os.path, "lexists", lambda path: real(path) or real(Path(path).name.swapcase()))
    assert identity("Été") == identity("e\u0301te\u0301") != identity("hiver")
    assert "U003" in run_cli("convert", "my.rules", "a.conllu", "-o", "new", "--ops", "NEW").err


def test_a_notebook_has_only_text_streams(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(SENTENCE))
    with contextlib.redirect_stdout(io.StringIO()) as cell:
        sgp_asp.convert("my.rules", "-", output="-")
    assert cell.getvalue() == CONVERTED


def test_workers_can_be_awaited_without_select(monkeypatch):
    monkeypatch.setattr(process, "_CAN_SELECT", False)
    monkeypatch.setenv("SGP_ASP_WORKERS", "spawn")
    batches = (Batch("in", 1, number, "text") for number in range(7))
    assert list(workers.run(attrgetter("first_sentence"), batches, 2)) == list(range(7))
