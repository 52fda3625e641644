"""Sending an extract through the API, to be loaded in the background."""

from datetime import timedelta

import pytest
from django.utils import timezone

from agencies.streets import queries
from agencies.streets.loading import background
from agencies.streets.loading.models import StreetLoad, StreetLoadPart
from agencies.tasks import delete_unused_streets, load_uploaded_streets
from core.journal.models import Event
from tests.support.extracts import send_file, village

CONTENT = village().as_bytes()


@pytest.fixture
def in_one_process(monkeypatch):
    """Starting the reader's own process would take most of each test's time."""
    from agencies.streets.extracts.reading import read_extract

    def read(*arguments, folder):
        return read_extract(*arguments)

    monkeypatch.setattr("agencies.streets.extracts.process.read_in_subprocess", read)


def finished(cast, load):
    load_uploaded_streets()
    delete_unused_streets()
    return cast.admin.get(f"street-loads/{load['id']}/")


def test_an_upload_in_parts_survives_repeats_and_a_fresh_start(cast):
    load = send_file(cast.admin, CONTENT[:100], size=len(CONTENT)).json()

    def send(start, stop):
        return send_file(
            cast.admin, CONTENT[start:stop], f"street-loads/{load['id']}/parts/", offset=start
        )

    assert [send(*each).json()["received"] for each in [(100, 200), (100, 200), (150, 250)]] == [
        200,
        200,
        250,
    ]
    assert send(300, 400).status_code == 409
    assert finished(cast, load)["status"] == "uploading"
    again = send_file(cast.admin, CONTENT[:100], size=len(CONTENT)).json()
    assert (again["id"], again["received"]) == (load["id"], 250)
    assert send(250, None).json()["status"] == "waiting"

    done = finished(cast, load)
    assert (done["status"], done["percent"]) == ("loaded", 100)
    assert cast.member.get(f"street-areas/{done['street_area']}/")["roads"] == 2
    assert Event.objects.get(type="street_area.started").actor_name == "admin"
    assert not StreetLoadPart.objects.exists()
    assert cast.admin.refused(f"street-loads/{load['id']}/cancel/") == "conflict"
    assert finished(cast, send_file(cast.admin, CONTENT).json())["status"] == "unchanged"


def test_a_wrong_file_or_sender_is_refused_before_the_rest_is_sent(cast):
    for caller, content, size, code in [
        (cast.outsider, CONTENT, len(CONTENT), "forbidden"),
        (cast.admin, b"PK\x03\x04", 10**9, "unreadable_extract"),
        (cast.admin, b"", 0, "unreadable_extract"),
        (cast.admin, CONTENT, 10**10, "too_large"),
        (cast.admin, CONTENT, 10, "invalid"),
    ]:
        assert send_file(caller, content, size=size).json()["code"] == code
    assert cast.admin.all("street-loads/") == []

    load = send_file(cast.admin, CONTENT).json()
    assert cast.outsider.all("street-loads/") == []
    assert cast.outsider.refused(f"street-loads/{load['id']}/cancel/") == "not_found"


def test_a_damaged_file_fails_in_the_background_and_is_discarded(cast):
    failed = finished(cast, send_file(cast.admin, CONTENT[:-30]).json())
    assert (failed["status"], failed["problem"]["code"]) == ("failed", "unreadable_extract")
    assert (queries.streets_version(), StreetLoadPart.objects.count()) == ("", 0)
    assert cast.admin.refused(f"street-loads/{failed['id']}/retry/") == "conflict"


def test_a_file_of_somewhere_else_is_loaded_whole_without_a_second_upload(cast, in_one_process):
    failed = finished(cast, send_file(cast.admin, village(west=40).as_bytes()).json())
    assert failed["problem"]["code"] == "outside_jurisdictions"
    cast.admin.post(f"street-loads/{failed['id']}/retry/", whole=True)
    assert (finished(cast, failed)["status"], len(list(queries.roads()))) == ("loaded", 2)


def test_canceling_stops_a_load_that_is_running(cast, monkeypatch, in_one_process):
    load, load_streets = send_file(cast.admin, CONTENT).json(), background.load_streets

    def cancel_first(**arguments):
        cast.admin.post(f"street-loads/{load['id']}/cancel/")
        return load_streets(**arguments)

    monkeypatch.setattr(background, "load_streets", cancel_first)
    monkeypatch.setattr(background, "REPORT_SECONDS", 0)
    assert finished(cast, load)["status"] == "canceled"
    assert (queries.streets_version(), StreetLoadPart.objects.count()) == ("", 0)


def test_a_load_whose_worker_died_is_taken_over_but_not_forever(cast, clock, in_one_process):
    load = send_file(cast.admin, CONTENT).json()
    StreetLoad.objects.update(status="loading", attempts=3, updated_at=timezone.now())
    assert finished(cast, load)["status"] == "loading"
    clock.shift(timedelta(minutes=3))
    assert "stopped 3 times" in finished(cast, load)["problem"]["detail"]

    cast.admin.post(f"street-loads/{load['id']}/retry/")
    StreetLoad.objects.update(status="loading", attempts=1)
    clock.shift(timedelta(minutes=3))
    assert finished(cast, load)["status"] == "loaded"


def test_an_abandoned_upload_is_deleted(cast, clock):
    send_file(cast.admin, CONTENT[:100], size=len(CONTENT))
    clock.shift(timedelta(days=3))
    delete_unused_streets()
    assert (StreetLoad.objects.count(), StreetLoadPart.objects.count()) == (0, 0)
