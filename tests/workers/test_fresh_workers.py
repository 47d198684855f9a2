"""Every command gives the same result with workers that are started afresh, as on macOS and Windows, as with a fork."""

import shutil

import pytest

from sgp_asp.engine import process
from support import ROOT, run_cli

TREEBANK = "italian.conllu"
COMMANDS = {
    "search, Semgrex": ("search", "{}=a > {}=b", TREEBANK),
    "search, Grew": ("search", "pattern { X -> Y }", TREEBANK, "--count-by", "Y.upos"),
}


@pytest.mark.parametrize("arguments", COMMANDS.values(), ids=list(COMMANDS))
def test_a_command_needs_no_fork(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    monkeypatch.setattr(process, "can_fork", lambda: True)
    forked = run_cli(*arguments)
    assert forked.status in (0, 1) and (forked.out or forked.err)
    monkeypatch.setattr(process, "can_fork", lambda: False)
    assert run_cli(*arguments) == forked
