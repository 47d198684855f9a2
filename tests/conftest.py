import pytest

from support import conllu, run_cli


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Saves a file in the working folder, which is a new one, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def save(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
        return name

    return save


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
