import os
import stat

import pytest

from engine import InputError
from engine.writing.files import check_writable, write_file


def test_a_link_and_permissions_are_kept(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o640)
    (link := tmp_path / "link").symlink_to("real")
    write_file(link, ["né", "w\n"])
    assert link.is_symlink() and real.read_bytes() == "néw\n".encode()
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


def test_a_new_file_follows_the_umask(tmp_path):
    before = os.umask(0o027)
    try:
        write_file(tmp_path / "new", "x")
    finally:
        os.umask(before)
    assert stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o640


@pytest.mark.parametrize(("fault", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No"), InputError)])
def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, fault, seen):
    def pieces():
        yield "half" * 10_000
        raise fault

    (path := tmp_path / "out").write_text("old")
    with pytest.raises(seen):
        write_file(path, pieces())
    assert path.read_text() == "old" and os.listdir(tmp_path) == ["out"]


def test_a_pipe_is_written_and_not_replaced(tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    reader = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    check_writable(path)
    write_file(path, "through")
    assert os.read(reader, 99) == b"through" and path.is_fifo()
    os.close(reader)


@pytest.mark.parametrize("action", [check_writable, lambda path: write_file(path, "x")])
@pytest.mark.parametrize(
    ("name", "cause"), [("no/out", "folder does not exist"), ("no/", "not exist"), ("", "a folder")]
)
def test_bad_places(tmp_path, action, name, cause):
    with pytest.raises(InputError, match=cause):
        action(f"{tmp_path}/{name}")
    assert os.listdir(tmp_path) == []


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anything")
def test_a_read_only_file_is_not_replaced(tmp_path):
    (path := tmp_path / "kept").touch(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_file(path, "x")
