"""What holds for any kind of record that is struck."""

import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.utils import timezone

from core.archives.checking import check_archive
from core.journal.verification import verify
from incidents.operations.safety.hazards.models import Hazard
from tests.support.cast import id_in

WHY = {"reason": "Wrong incident"}


@pytest.fixture
def hazard(cast):
    return cast.add("hazards", description="Wires down")


def now():
    return timezone.now().isoformat().replace("+00:00", "Z")


def test_the_reply_and_the_event_hold_the_whole_record_and_the_reason(cast, hazard):
    struck = cast.commander.post(f"{hazard}strike/", **WHY)

    assert (struck["description"], struck["strike_reason"]) == ("Wires down", "Wrong incident")
    entered, strike = cast.member.all(f"events/?subject={id_in(hazard)}")
    assert (entered["type"], strike["type"]) == ("hazard.started", "hazard.struck")
    assert (strike["data"], strike["actor"]) == (struck, cast.commander.account)
    assert "Wires down" not in cast.commander.send("GET", "hazards/?format=csv").text


def test_a_strike_needs_a_reason_and_the_current_revision(cast, hazard):
    assert cast.commander.refused(f"{hazard}strike/") == "required"
    assert cast.commander.refused(f"{hazard}strike/", reason=" ") == "blank"
    stale = cast.commander.send("POST", f"{hazard}strike/", WHY, {"If-Match": '"7"'})
    assert stale.status_code == 412
    assert cast.commander.get(hazard)


def test_only_those_who_could_see_it_learn_that_it_was_struck(cast, hazard):
    cast.commander.post(f"{hazard}strike/", **WHY)

    told = cast.member.send("GET", hazard)
    assert (told.status_code, told.json()["code"]) == (404, "struck")
    assert told.json()["detail"] == "commander struck this hazard: Wrong incident"
    assert cast.commander.refused(f"{hazard}strike/", **WHY) == "struck"
    assert cast.outsider.send("GET", hazard).json()["code"] == "not_found"


def test_the_author_may_strike_an_entry_until_someone_else_changes_it(cast, hazard):
    own, adopted = (
        f"hazards/{cast.member.post('hazards/', incident=cast.incident, description=text)['id']}/"
        for text in ["Bees", "Loose wall"]
    )
    cast.commander.patch(adopted, precaution="Stay back")

    assert cast.member.refused(f"{hazard}strike/", **WHY) == "forbidden"
    assert cast.member.refused(f"{adopted}strike/", **WHY) == "forbidden"
    assert cast.member.post(f"{own}strike/", **WHY)["is_removed"]


def test_retries_neither_fail_nor_bring_the_entry_back(cast):
    body = {"incident": cast.incident, "description": "Wires down"}

    def enter():
        return cast.commander.send("POST", "hazards/", body, {"Idempotency-Key": "enter"})

    def strike():
        return cast.commander.send("POST", f"hazards/{pk}/strike/", WHY, {"Idempotency-Key": "x"})

    pk = enter().json()["id"]
    assert strike().json() == strike().json()
    assert (enter().status_code, enter().json()["id"]) == (201, pk)
    assert cast.commander.refused("hazards/", id=pk, **body) == "already_exists"
    assert cast.commander.all("hazards/") == []


def test_verify_accepts_a_strike_and_notices_a_row_that_is_put_back(cast, hazard):
    row = Hazard.objects.get()
    cast.commander.post(f"{hazard}strike/", **WHY)
    assert verify().faults == []

    row.save()
    [fault] = verify().faults
    assert "was put back outside the journal" in fault
    row.delete()


def test_an_archive_has_it_in_the_journal_only(cast, hazard, tmp_path):
    cast.commander.post(f"{hazard}strike/", **WHY)
    content = cast.commander.send("GET", f"incidents/{cast.incident}/archive.zip").getvalue()
    (tmp_path / "archive.zip").write_bytes(content)

    assert check_archive(tmp_path / "archive.zip").faults == []
    with ZipFile(BytesIO(content)) as archive:
        assert json.loads(archive.read("records/hazard.json")) == []
        assert b"Wires down" in archive.read("journal.jsonl")


def test_replay_shows_it_only_before_the_strike(cast):
    unit = cast.add("check-ins", name="Engine 1")
    before = now()
    cast.commander.post(f"{unit}strike/", **WHY)
    assert cast.admin.all("resources/") == []

    board = f"incidents/{cast.incident}/board/?at="
    assert "Engine 1" in cast.commander.send("GET", board + before).text
    assert "Engine 1" not in cast.commander.send("GET", board + now()).text


def test_a_record_in_use_is_refused_with_what_uses_it(cast):
    hospital = cast.add("hospitals", name="General")
    patient = cast.add("patients", tag="T1", category="minor")
    cast.commander.post(f"{patient}transport/", hospital=id_in(hospital))

    problem = cast.commander.send("POST", f"{hospital}strike/", WHY).json()
    assert (problem["code"], problem["used_by"]) == ("in_use", [f"patient:{id_in(patient)}"])
    assert "T1" in problem["detail"]

    cast.commander.post(f"{patient}strike/", **WHY)
    cast.commander.post(f"{hospital}strike/", **WHY)
    assert cast.add("hospitals", name="General")


def test_a_refusal_does_not_name_what_the_caller_cannot_see(cast):
    unit = cast.outsider.post("resources/", agency=cast.other_agency, name="Engine 9")["id"]
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime scene")
    cast.add("check-ins", agency=cast.other_agency, name="Engine 9")

    problem = cast.outsider.send("POST", f"resources/{unit}/strike/", WHY).json()
    assert (problem["detail"], problem["used_by"]) == ("Engine 9 is used by 1 other record.", [])


def test_a_person_on_a_crew_list_is_in_use(cast):
    person = cast.admin.post("people/", agency=cast.agency, name="Ana Ruiz")["id"]
    cast.add("check-ins", name="Engine 1", crew=["Ana Ruiz"])
    assert cast.admin.refused(f"people/{person}/strike/", **WHY) == "in_use"
