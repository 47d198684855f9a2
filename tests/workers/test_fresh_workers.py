"""Every command gives the same result with workers that are started afresh, as on macOS and Windows, as with a fork."""

import os
import shutil
from pathlib import Path

import pytest

from sgp_asp.asp import solver
from sgp_asp.cli import commands
from sgp_asp.workers import parent as process
from support import ROOT, run_cli

TREEBANK, OLD = "italian.conllu", "tutorial/old.conllu"
COMMANDS = {
    "search, Semgrex": ("search", "{}=a > {}=b", TREEBANK),
    "search, Grew": ("search", "pattern { X -> Y }", TREEBANK, "--count-by", "Y.upos"),
    "search, aligned": ("search", "{}=a @ ({}=b <dobj {})", TREEBANK, "--aligned", "italian.converted.conllu"),
    "convert, with all its outputs": ("convert", "italian.rules", TREEBANK, "--ops", "-", "--report", "r.html"),
    "convert, Grew": ("convert", "check/objects.grs", OLD, "--report", "r.json"),
    **{f"check, {name}": ("check", f"check/objects.{name}", "--corpus", OLD) for name in ("rules", "ini", "grs")},
    "explain": ("explain", "italian.rules", TREEBANK, "--rule", "3"),
    "lint": ("lint", "builtin:ud-lint", OLD, "--format", "html"),
    "learn": ("learn", OLD, "tutorial/gold.conllu"),
    "learn --pick": ("learn", "--pick", "2", OLD, "--from", "builtin:ud-v1-to-v2"),
    "test": ("test", "builtin:function-heads-to-ud"),
    "eval": ("eval", "tutorial/gold.conllu", "--source", OLD, "--rules", "builtin:ud-v1-to-v2"),
    "apply": ("apply", ROOT / "tests/released/0.1.0/italian.ops", TREEBANK),
    "export": ("export", "builtin:ud-v1-to-v2", OLD, "-o", "export"),
    "depedit": ("depedit", "-c", "check/objects.ini", OLD),
    "help": ("help", "R002"),
}


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("arguments", COMMANDS.values(), ids=list(COMMANDS))
def test_a_command_needs_no_fork(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    ours, ground = os.getpid(), solver._ground

    def only_in_a_worker(*given):
        assert os.getpid() != ours, "here neither the limits nor Ctrl-C would stop the solver"
        return ground(*given)

    monkeypatch.setattr(solver, "_ground", only_in_a_worker)
    monkeypatch.setattr(process, "can_fork", lambda: True)
    forked = run_cli(*arguments)
    assert forked.status in (0, 1) and (forked.out or forked.err), forked.err
    written = files()
    monkeypatch.setattr(process, "can_fork", lambda: False)
    assert run_cli(*arguments) == forked
    assert files() == written


def test_every_command_is_tried():
    assert {arguments[0] for arguments in COMMANDS.values()} == set(commands.COMMANDS)
