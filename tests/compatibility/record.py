"""Records the version in pyproject.toml as released. scripts/record-release runs this."""

import os
import shutil
import sys
import tempfile
import tomllib
from pathlib import Path

import django

from tests.compatibility import demo_files
from tests.services import ROOT


def current_version():
    return tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]


def record_release(version, released):
    # This reads the product's registries, so Django must be set up first.
    from tests.compatibility import recordings

    names = demo_files.file_names(version)
    for name in [version, *names]:
        if (released / name).exists():
            sys.exit(f"{released / name} exists, and a recording is never replaced.")
    with tempfile.TemporaryDirectory() as scratch:
        demo_files.make(version, Path(scratch))
        try:
            for name in names:
                shutil.copyfile(Path(scratch, name), released / name)
            recordings.write(released / version)
        except BaseException:
            # Half of a recording would block the next attempt.
            shutil.rmtree(released / version, ignore_errors=True)
            for name in names:
                (released / name).unlink(missing_ok=True)
            raise


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit("usage: scripts/record-release\n\nIt records the version in pyproject.toml.")
    os.environ |= {"DJANGO_SETTINGS_MODULE": "tests.settings", "MACS_TEST_STORE": "embedded"}
    django.setup()
    record_release(current_version(), ROOT / "tests" / "released")
    print(f"Recorded {current_version()}. Commit the new files in tests/released.")
