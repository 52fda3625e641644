"""Where the tests find PostgreSQL, Redis and the shared public files."""

import os
from pathlib import Path

POSTGRESQL_URL = os.environ.get("MACS_TEST_DATABASE_URL", "")
REDIS_URL = os.environ.get("MACS_TEST_REDIS_URL", "")
ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"


def shared_file(name):
    # Imported here because the settings, and so manage.py and mypy, import this module.
    import pytest

    if not SHARED_DATA.is_dir():
        pytest.skip("the public data files are not in ../shared/data")
    return SHARED_DATA / name
