"""The data folder of every release opens whole today, and the next release can be recorded."""

import json
import sqlite3
import tarfile
from contextlib import closing

import pytest

from config.stable_names.event_types import EVENT_TYPES
from tests.compatibility import demo_files, recordings
from tests.compatibility.record import record_release
from tests.processes.installation import Installation
from tests.support.client import Caller

pytestmark = pytest.mark.slow

# These tables hold what is worked out from the records, or what is of use only for a while.
REBUILT = ("auth_", "django_", "sqlite_", "console_cache", "core_grant", "core_badge")


@pytest.fixture
def store(tmp_path):
    (tmp_path / "data").mkdir()
    store = Installation(tmp_path / "data")
    yield store
    store.stop()


def unpack(packed, store):
    with tarfile.open(packed) as tar:
        for member in tar:
            (store.folder / member.name).write_bytes(tar.extractfile(member).read())


def query(store, statement):
    with closing(sqlite3.connect(store.folder / "macs.sqlite3")) as connection:
        return connection.execute(statement).fetchall()


def row_counts(store):
    tables = query(store, "SELECT name FROM sqlite_master WHERE type = 'table'")
    names = [name for (name,) in tables if not name.startswith(REBUILT)]
    return {name: query(store, f'SELECT COUNT(*) FROM "{name}"')[0][0] for name in names}


def printed(store, *arguments):
    done = store.run(*map(str, arguments))
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("version", recordings.versions())
def test_a_released_data_folder_opens_whole_and_accepts_a_write(store, version):
    unpack(recordings.RELEASED / demo_files.file_names(version)[0], store)
    before = row_counts(store)
    events = query(store, "SELECT type, hash, subject_kind, data FROM core_event ORDER BY seq")
    assert {each[0] for each in events} <= set(EVENT_TYPES)

    assert f"intact: {len(events):,} events, {len(events):,} signed" in printed(store, "verify")
    after = row_counts(store)
    assert [name for name, count in before.items() if after.get(name, 0) < count] == []

    # Deadlines that have passed since the release would change the records that are compared.
    store.sql("DELETE FROM core_deadline")
    token = printed(store, "token", "admin").strip()
    admin = Caller(store.serve(), token)
    for kind, route in [("incident", "incidents"), ("check_in", "check-ins"), ("eoc", "eocs")]:
        stored = [json.loads(data) for _, _, subject, data in events if subject == kind]
        latest = {each["id"]: each for each in stored}
        served = {each["id"]: each for each in admin.all(f"{route}/")}
        assert latest
        assert {id: {key: served[id][key] for key in each} for id, each in latest.items()} == latest

    agency = admin.all("agencies/")[0]["id"]
    incident = admin.post("incidents/", name="After the upgrade", agency=agency)["id"]
    assert admin.all(f"events/?scope={incident}&type=incident.created")
    assert "The journal is intact" in printed(store, "verify")


def test_the_next_release_can_be_recorded(store, tmp_path):
    released = tmp_path / "released"
    released.mkdir()
    record_release("9.0.0", released)
    for name, part in recordings.PARTS.items():
        recorded = recordings.read("9.0.0", name, released)
        assert recorded == part.record()
        assert list(part.breaks(recorded, recorded)) == []
    _, backup, archive = (released / name for name in demo_files.file_names("9.0.0"))
    printed(store, "restore", backup)
    assert "It was signed by this installation" in printed(store, "verify", archive)
