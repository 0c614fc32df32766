import errno
import os
import stat
import sys

import pytest

from gainnet_gui import formats
from gainnet_gui.network import InputError, Network

NETWORK = Network.from_arrays([0], [1], [5])
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "n.gainnet").write_text("old")
    return path


def assert_refused(path, cause):
    with pytest.raises(InputError, match=f"n.gainnet was not saved: .*{cause}.*old file is unchanged"):
        formats.write(NETWORK, path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("old", [path])


def test_a_full_disk_leaves_the_old_file(old, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert_refused(old, "disk is full")


def test_a_read_only_file_is_not_replaced(old):
    old.chmod(0o444)
    assert_refused(old, "file is read-only")


@posix_only
def test_a_read_only_folder(old):
    if os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    old.parent.chmod(0o555)
    try:
        assert_refused(old, "folder is read-only")
    finally:
        old.parent.chmod(0o755)


@posix_only
def test_permissions_and_links_are_kept(old):
    old.chmod(0o640)
    (link := old.with_name("link.gainnet")).symlink_to(old.name)
    formats.write(NETWORK, link)
    assert link.is_symlink()
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert formats.read(old).network.capacity.tolist() == [5]


def test_a_new_file_gets_the_usual_permissions(old):
    formats.write(NETWORK, new := old.with_name("new.gainnet"))
    assert new.stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize(
    ("name", "cause"), [("a.doc", "it writes .gainnet"), ("no/a.gainnet", "does not exist"), ("d.gainnet", "a folder")]
)
def test_places_that_cannot_be_written(tmp_path, name, cause):
    (tmp_path / "d.gainnet").mkdir()
    with pytest.raises(InputError, match=cause):
        formats.write(NETWORK, tmp_path / name)
