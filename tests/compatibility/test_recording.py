import sys
from importlib.metadata import version

import pytest

from config import cli
from tests.compatibility import demo_files, recordings
from tests.compatibility.record import record_release


@pytest.mark.parametrize("existing", ["9.0.0", *demo_files.file_names("9.0.0")])
def test_a_recorded_release_is_never_replaced(tmp_path, existing):
    (tmp_path / existing).write_text("Released")
    with pytest.raises(SystemExit, match="never replaced"):
        record_release("9.0.0", tmp_path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["Released"]


def test_a_recording_that_fails_leaves_nothing_behind(tmp_path, monkeypatch):
    def make(version, folder):
        for name in demo_files.file_names(version):
            (folder / name).touch()

    monkeypatch.setattr(demo_files, "make", make)
    monkeypatch.setattr(recordings.api, "record", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        record_release("9.0.0", tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_macs_prints_its_version(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["macs", "--version"])
    with pytest.raises(SystemExit) as exited:
        cli.main()
    assert (exited.value.code, capsys.readouterr().out) == (0, f"{version('macs')}\n")
    assert "macs --version" in cli.usage()
