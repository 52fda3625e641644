"""Nothing that a release recorded may disappear or become stricter. See docs/releases.md."""

import pytest

from tests.compatibility import demo_files, recordings


@pytest.mark.parametrize("name", recordings.PARTS)
@pytest.mark.parametrize("version", recordings.versions())
def test_a_released_surface_still_works(version, name):
    found = recordings.breaks(version, name)
    assert not found, f"This breaks what {version} promised:\n" + "\n".join(found)


def test_every_release_has_both_its_recording_and_its_stored_data():
    stored = sorted(each.name for each in recordings.RELEASED.glob("*.data.tar.xz"))
    assert stored == sorted(demo_files.file_names(each)[0] for each in recordings.versions())
    assert "0.1.0" in recordings.versions()
