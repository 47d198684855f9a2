"""A name that ends in `/` is never taken for that of a plain file."""

import pytest

from support import conllu, run_cli

RULES = 'forbid n "no nouns": {upos:N}=w\n{upos:V}=a => {xpos:X}=a\n'


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("check", "-o"),
        ("check", "--write-baseline"),
        ("lint", "-o"),
        ("lint", "--write-baseline"),
        ("convert", "--ops"),
    ],
)
def test_a_folder_is_refused(command, flag, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "r.rules").write_text(RULES)
    (tmp_path / "in.conllu").write_text(conllu("eat/V/0/root"))
    inputs = [] if command == "check" else ["in.conllu"]
    result = run_cli(command, "r.rules", *inputs, flag, "out/")
    assert "error[F004]" in result.err
    assert not (tmp_path / "out").exists()
