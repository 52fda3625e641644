"""The after-action report and the archive."""

import json
import re
from base64 import b64encode
from datetime import timedelta
from hashlib import sha256
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction

from core.journal import signing
from core.journal.chain import hash_event
from core.journal.models import Event
from core.journal.verification import sign_checkpoint
from tests.services import ROOT
from tests.support.planning import blank_pdf, pages_of

pytestmark = pytest.mark.slow

AWKWARD = "#panic() *Radios* <b>failed</b>"


@pytest.fixture
def fire(cast, clock):
    """Ninety minutes, one commander and one engine at $100 an hour."""
    chief, address = cast.commander, f"incidents/{cast.incident}/"
    chief.post("rates/", scope=cast.incident, agency=cast.agency, unit_hour="100")
    unit = cast.add("check-ins", name="Engine 1", kind="engine", personnel=4)
    cast.add("participations", agency_name="Gas Utility", status="present")
    release = cast.add("releases", title="Roads shut", body="Stay away.")
    chief.post(f"{release}approve/", version=1)
    chief.post(f"{release}publish/")
    cast.add("releases", title="Unapproved words", body="Not yet.")
    cast.add("claims", kind="injury", claimant="A neighbour", description="A burn")
    cast.add("attachments", title="Site map", content=b64encode(blank_pdf()).decode())
    clock.shift(timedelta(minutes=25))
    cast.add("benchmarks", kind="under_control")
    clock.shift(timedelta(minutes=65))
    chief.post(f"{unit}release/")
    return address


def report_of(caller, fire):
    return " ".join(
        " ".join(pages_of(caller.send("GET", f"{fire}after-action.pdf").content)).split()
    )


def test_the_report_has_each_part_and_its_figures(cast, fire):
    cast.commander.post(f"{fire}close/")
    item = cast.member.post("improvement-items/", incident=cast.incident, observation=AWKWARD)
    cast.member.post(f"improvement-items/{item['id']}/complete/", outcome="Bought new ones")
    assert cast.member.refused(f"improvement-items/{item['id']}/drop/", reason="No") == (
        "already_completed"
    )
    text = report_of(cast.admin, fire)
    sections = dict(
        zip(TITLES, re.split("|".join(f" {t} (?!share)" for t in TITLES), text)[1:], strict=True)
    )
    assert re.search("commander Alder Fire .* 1 h 30 min", sections["Command history"])
    assert re.search("Under control .* 25 min", sections["Time to each benchmark"])
    assert re.search("Gas Utility .* 1 h 30 min", sections["Warnings"])
    assert "Alder Fire Engine 1 4 1.5" in sections["Resources"]
    assert re.search("Roads shut .* commander Published", sections["Releases"])
    assert "All $150.00" in sections["Cost"]
    assert re.search(f"{re.escape(AWKWARD)} .*Bought new", sections["Improvement items"])
    assert "Engine 1 of Alder Fire checked in" in sections["Timeline"]


TITLES = ["Command history", "Time to each benchmark", "Warnings", "Resources", "Releases"]
TITLES += ["Cost", "Improvement items", "Timeline", "Each resource"]


def archive_of(caller, fire):
    with ZipFile(BytesIO(caller.send("GET", f"{fire}archive.zip").content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def verify(tmp_path):
    def verify(members, *options):
        with ZipFile(tmp_path / "archive.zip", "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        call_command("verify", tmp_path / "archive.zip", *options, stdout=(printed := StringIO()))
        return printed.getvalue()

    return verify


def test_neither_gives_a_reader_what_they_may_not_see(cast, fire, verify):
    secrets = ["$150", "A neighbour", "Unapproved words"]
    assert [each in report_of(cast.commander, fire) for each in secrets[::2]] == [True, True]
    assert not any(each in report_of(cast.member, fire) for each in secrets)
    whole, part = archive_of(cast.commander, fire), archive_of(cast.member, fire)
    for secret in [b"unit_hour", b"A neighbour", b"Unapproved words"]:
        assert (secret in b"".join(whole.values()), secret in b"".join(part.values())) == (
            True,
            False,
        )
    assert ("withheld" in verify(whole), "withheld" in verify(part)) == (False, True)


def test_the_archive_holds_the_approved_documents_and_verifies_under_another_key(
    cast, fire, verify, settings
):
    cast.add("situation-reports", acres=5)
    members, key = archive_of(cast.commander, fire), signing.public_key()
    by_folder = {name.partition("/")[0]: content for name, content in members.items()}
    assert (
        by_folder["attachments"]
        == cast.commander.send(
            "GET", f"attachments/{cast.commander.all('attachments/')[0]['id']}/content/"
        ).content
    )
    assert "ICS 209" in pages_of(by_folder["situation-reports"])[0]
    assert json.loads(members["records/check_in.json"]) == cast.commander.all("check-ins/")
    assert "by this installation" in verify(members)

    own, settings.JOURNAL_KEY = settings.JOURNAL_KEY, "ab" * 32
    assert f"signed with the key {key}" in verify(members)
    assert "intact" in verify(members, "--key", key)
    with pytest.raises(CommandError, match="another key"):
        verify(members, "--key", signing.public_key())
    settings.JOURNAL_KEY = own


def test_any_change_to_an_archive_is_found(cast, fire, verify):
    members = archive_of(cast.commander, fire)
    journal, manifest = members["journal.jsonl"], members["manifest.json"]
    lines = journal.splitlines(keepends=True)
    attachment = next(name for name in members if name.startswith("attachments/"))
    edited = journal.replace(b"Engine 1", b"Engine 2")
    digests = [sha256(each).hexdigest().encode() for each in (journal, edited)]
    for fault, changes in {
        "event \\d+ .* was altered": {"journal.jsonl": edited},
        "follows one that is missing": {"journal.jsonl": b"".join(lines[:3] + lines[4:])},
        "does not end at": {"journal.jsonl": b"".join(lines[:-1])},
        "manifest was altered": {
            "journal.jsonl": edited,
            "manifest.json": manifest.replace(*digests),
        },
        "check_in.json does not match": {"records/check_in.json": b"[]"},
        "site-map.* was altered": {attachment: b"%PDF-"},
        "site-map.* is missing": {attachment: None},
        "extra.pdf was added": {"extra.pdf": b""},
        "newer release": {"manifest.json": manifest.replace(b'"format": 1', b'"format": 2')},
        "not an archive": {"manifest.json": None},
    }.items():
        with pytest.raises(CommandError, match=fault):
            verify({name: each for name, each in (members | changes).items() if each is not None})


@pytest.mark.parametrize("rehashed", [False, True])
def test_a_tampered_journal_is_never_signed_into_an_archive(cast, rehashed, settings, tmp_path):
    with transaction.atomic():
        settings.DATA_FOLDER = tmp_path
        sign_checkpoint()
        *_, before, last = Event.objects.filter(scope_id=cast.incident).order_by("seq")
        last.summary = "Nothing happened"
        last.hash = hash_event(last, before.hash) if rehashed else last.hash
        last.save()
        refusal = cast.commander.send("GET", f"incidents/{cast.incident}/archive.zip").json()
        assert refusal["code"] == "journal_altered"
        transaction.set_rollback(True)
    signing.copy_path().unlink()


def test_each_released_archive_still_verifies():
    released = list((ROOT / "tests" / "released").glob("*.zip"))
    for each in released:
        call_command("verify", each, stdout=(printed := StringIO()))
        assert "is intact" in printed.getvalue()
    assert released
