"""A save runs in the background, safely against edits, a second save, closing and failure."""

import errno
import os
import threading
from types import SimpleNamespace

import pytest

import gainnet_gui as gn
from gainnet_gui.app.storage import saving
from gainnet_gui.formats.native import gainnet_writer
from gainnet_gui.layout import with_positions
from tests.support import case


@pytest.fixture
def disk(user, tmp_path, monkeypatch):
    """An edited file of five nodes is being saved to a disk that waits for `go`, and then raises `error` if set."""
    disk = SimpleNamespace(path=tmp_path / "mine.gainnet", go=threading.Event(), error=None, writes=0)
    gn.save(with_positions(case("compromise-path")), disk.path)
    pieces = gainnet_writer._pieces

    def slowly(network):
        disk.writes += 1
        assert disk.go.wait(60)
        if disk.error:
            raise disk.error
        yield from pieces(network)

    monkeypatch.setattr(gainnet_writer, "_pieces", slowly)
    monkeypatch.setattr(saving, "PATIENCE", 0)
    user.open(disk.path)
    user.double_click((30, 60))
    user.key("Ctrl+S")
    disk.nodes = lambda: gn.load(disk.path).node_count
    yield disk
    disk.go.set()
    if user.window in type(user.window).open_windows:
        user.wait()


def test_edits_made_meanwhile_stay_unsaved_and_can_be_undone_to_the_saved_state(user, disk):
    assert user.document.modified and user.window.cancel_button.isVisible() and disk.nodes() == 5
    user.double_click((30, 160))
    disk.go.set()
    user.wait()
    assert (disk.nodes(), user.network.node_count, user.document.modified) == (6, 7, True)
    user.key("Ctrl+Z")
    assert not user.document.modified and not user.window.isWindowModified()


def test_undoing_meanwhile_leaves_the_document_unsaved(user, disk):
    user.key("Ctrl+Z")
    disk.go.set()
    user.wait()
    assert (disk.nodes(), user.network.node_count, user.document.modified) == (6, 5, True)


def test_saving_again_meanwhile_comes_after_and_asks_nothing(user, disk):
    user.double_click((30, 160))
    user.key("Ctrl+S", "Ctrl+S")
    disk.go.set()
    user.wait()
    assert (disk.nodes(), disk.writes, user.document.modified) == (7, 2, False)


def test_closing_waits_for_the_save(user, disk):
    user.expect(lambda dialog: user.press_named(dialog, "Keep Working"), lambda _: disk.go.set())
    assert not user.window.close() and disk.nodes() == 5
    assert user.window.close() and disk.nodes() == 6


def test_a_save_that_fails_while_closing_keeps_the_window_and_the_recovery_copy(user, disk):
    autosave = user.window.files.autosave
    user.qtbot.waitUntil(lambda: bool(autosave.copy) and autosave.copy.exists(), timeout=30_000)
    disk.error = OSError(errno.ENOSPC, "No space left on device")
    user.expect(lambda _: disk.go.set(), "Cancel")
    assert not user.window.close()
    assert "disk is full" in user.stage.banner.text and user.document.modified and autosave.copy.exists()
    assert disk.nodes() == 5 and not list(disk.path.parent.glob(".*.tmp"))


def test_cancelling_leaves_the_file_as_it_was(user, disk):
    user.press(user.window.cancel_button)
    disk.go.set()
    user.wait()
    assert "cancelled" in user.stage.banner.text and user.document.modified and disk.nodes() == 5


def test_what_a_killed_save_left_is_removed_by_a_later_one(user, disk):
    old, others = (disk.path.with_name(f".mine.gainnet.{token}.tmp") for token in ("0123abcd", "notes"))
    for path in (old, others):
        path.touch()
        os.utime(path, (0, 0))
    disk.go.set()
    user.wait()
    assert list(disk.path.parent.glob(".*.tmp")) == [others]
