import pytest


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Writes a file in the working directory, under a name that says nothing of its format."""
    monkeypatch.chdir(tmp_path)

    def save(content, name="input.dat"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return save
