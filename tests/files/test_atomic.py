import errno
import os

import pytest

from solver.case.problems import InputError
from solver.files.atomic import write_whole


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "plan.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)

    with pytest.raises(InputError, match="No space left"):
        write_whole(path, b"new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("plan.json", "old")]


@pytest.mark.skipif(os.name == "nt", reason="Windows has other permissions and links.")
def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    path, link = tmp_path / "plan.json", tmp_path / "latest.json"
    path.touch(0o600)
    link.symlink_to(path)

    write_whole(link, b"new")

    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o600, True)


@pytest.mark.parametrize(
    ("name", "words"),
    [("", "a folder"), ("missing/plan.json", "does not exist"), ("x" * 300, "cannot be written")],
)
def test_a_place_that_takes_no_file_is_refused(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        write_whole(tmp_path / name, b"new")
    assert list(tmp_path.iterdir()) == []
