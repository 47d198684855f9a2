import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Saves a file in the working folder, which is a new one, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def save(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
        return name

    return save
