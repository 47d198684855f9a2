"""Running a command on rules and sentences that a test spells out."""

import pytest

from support import conllu, run_cli


@pytest.fixture
def run(tmp_path, monkeypatch):
    """`run(command, (suffix, rules), sentences, *flags)`; the sentences are CoNLL-U, or a list for `conllu`."""
    monkeypatch.chdir(tmp_path)

    def command(name, rules, sentences=None, *flags):
        suffix, text = rules
        (tmp_path / f"r.{suffix}").write_text(text, "utf-8")
        if sentences is None:
            return run_cli(name, f"r.{suffix}", *flags)
        (tmp_path / "in.conllu").write_text(sentences if isinstance(sentences, str) else conllu(*sentences), "utf-8")
        return run_cli(name, f"r.{suffix}", "in.conllu", *flags)

    return command
