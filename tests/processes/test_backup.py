import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event
from zipfile import ZipFile

import pytest

from config.api import ROUTES
from tests.processes.installation import Installation
from tests.services import REDIS_URL, ROOT
from tests.support.client import Caller

RELEASED = sorted((ROOT / "tests" / "released").glob("*.backup"))


@pytest.fixture
def install(tmp_path):
    made = []

    def install(name, *urls):
        (tmp_path / name).mkdir()
        made.append(Installation(tmp_path / name, *urls))
        return made[-1]

    yield install
    for each in made:
        each.stop()


def succeeds(installation, *arguments):
    done = installation.run(*map(str, arguments))
    assert done.returncode == 0, done.stderr
    return done.stdout


def refusal(installation, *arguments):
    done = installation.run(*map(str, arguments))
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
    return done.stderr


def replies_of(installation, token):
    """With no schedule running, which would go on from where the backup left off."""
    installation.sql("DELETE FROM core_deadline")
    admin = Caller(installation.serve(), token)
    routes = ROUTES.keys() - {"imports", "picture", "places", "travel"}
    lists = {route: admin.all(f"{route}/") for route in routes}
    plan = next(each for each in lists["action-plans"] if each["digest"])
    address = f"incidents/{plan['incident']}/iap.pdf?action_plan={plan['id']}&as_approved=true"
    return lists, admin.send("GET", address).content


@pytest.mark.parametrize("backup", RELEASED, ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_released_backup_opens_whole(install, backup):
    restored = install("restored")
    with ZipFile(backup) as archive:
        events = archive.read("tables/core.event.jsonl").count(b"\n")
    succeeds(restored, "restore", backup)
    assert f"intact: {events:,} events, {events:,} signed" in succeeds(restored, "verify")
    lists, plan = replies_of(restored, succeeds(restored, "token", "admin").strip())
    assert (len(lists["incidents"]), plan[:5]) == (5, b"%PDF-")
    assert len(lists["boards"]) == 7 * len(lists["eocs"])


def test_replies_are_the_same_on_postgresql_and_back_again(database_url, install, tmp_path):
    first, last = install("first"), install("last")
    cluster = install("cluster", database_url, REDIS_URL)
    succeeds(first, "restore", RELEASED[-1])
    token = succeeds(first, "token", "admin").strip()
    expected = replies_of(first, token)
    for source, target in [(first, cluster), (cluster, last)]:
        file = tmp_path / f"{source.folder.name}.backup"
        succeeds(source, "backup", file)
        succeeds(target, "restore", file)
        succeeds(target, "verify")
        assert replies_of(target, token) == expected
    admin = Caller(cluster.clients[0], token)
    place = expected[0]["jurisdictions"][0]["id"]
    assert admin.post("eocs/", name="New", jurisdictions=[place])["jurisdictions"] == [place]


def test_a_backup_among_writers_is_of_one_instant(installation, install, tmp_path):
    admin, done = installation.administrator(installation.serve()), Event()
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]

    def write():
        while not done.is_set():
            admin.post("incidents/", name="Fire", agency=agency)

    with ThreadPoolExecutor(1) as writer:
        writing = writer.submit(write)
        try:
            succeeds(installation, "backup", tmp_path / "busy.backup")
        finally:
            done.set()
        writing.result()
    ahead = admin.post("agencies/", name="Later", code="L") and admin.get("rules/")["cursor"]

    restored = install("restored")
    succeeds(restored, "restore", tmp_path / "busy.backup")
    succeeds(restored, "verify")
    admin = Caller(restored.serve(), admin.token)
    opened = [each for each in admin.all("events/") if each["type"] == "incident.created"]
    assert len(admin.all("incidents/")) == len(opened) > 0
    assert admin.send("GET", f"events/?after={ahead}").json()["code"] == "cursor_ahead"


def test_a_restore_reuses_no_cursor_and_no_incident_number(installation, install, tmp_path):
    admin, backup = installation.administrator(installation.serve()), tmp_path / "early.backup"
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
    kept = admin.get("rules/")["cursor"]
    succeeds(installation, "backup", backup)
    lost = admin.post("incidents/", name="Lost", agency=agency)["number"]
    ahead = admin.get("rules/")["cursor"]

    restored = install("restored")
    assert "it will be issued twice" in succeeds(restored, "restore", backup)
    admin = Caller(restored.serve(), admin.token)
    numbers = [admin.post("incidents/", name=each, agency=agency)["number"] for each in "ABC"]
    assert lost < min(numbers)
    assert admin.send("GET", f"events/?after={ahead}").json()["code"] == "cursor_ahead"
    assert len(admin.all(f"events/?after={kept}&type=incident.created")) == 3
    assert "The journal is intact" in succeeds(restored, "verify")


@pytest.mark.slow
def test_nothing_is_overwritten_and_an_upgrade_keeps_a_copy(install, tmp_path):
    store, whole = install("store"), RELEASED[-1].read_bytes()
    assert "is empty" in refusal(store, "backup", tmp_path / "none")
    assert "No such file" in refusal(store, "restore", tmp_path / "none")
    middle = len(whole) // 3
    for damaged in [b"", whole[:middle], whole[:middle] + bytes(4000) + whole[middle + 4000 :]]:
        (tmp_path / "damaged").write_bytes(damaged)
        assert "is damaged" in refusal(store, "restore", tmp_path / "damaged")
    (store.folder / "checkpoint-embedded.json").write_text("Of a store that was lost")
    own_key = (store.folder / "journal.key").read_text()
    succeeds(store, "restore", RELEASED[-1])
    assert [each.read_text() for each in store.folder.glob("journal.key.before-*")] == [own_key]
    assert "has records" in refusal(store, "restore", RELEASED[-1])
    assert "exists" in refusal(store, "backup", tmp_path / "damaged")

    store.sql("DELETE FROM django_migrations WHERE app = 'console'")
    succeeds(store, "verify")
    copy = max(store.folder.glob("macs.sqlite3.before-*"))
    with closing(sqlite3.connect(copy)) as before:
        applied = {app for (app,) in before.execute("SELECT app FROM django_migrations")}
    assert ("core" in applied, "console" in applied) == (True, False)
    store.sql("INSERT INTO django_migrations VALUES (999, 'core', '9999_later', '2040-01-01')")
    for command in [["verify"], ["backup", tmp_path / "newer"]]:
        assert "newer release" in refusal(store, *command)
