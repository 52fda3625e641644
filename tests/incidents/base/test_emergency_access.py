from datetime import timedelta

import pytest

from core.deadlines.sweep import sweep


@pytest.fixture
def executive(cast):
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="Investigation")
    return cast.admin.enroll("executive", cast.agency, role="executive")


def enter(cast, caller):
    taken = caller.post("emergency-accesses/", incident=cast.incident, reason="Nobody answers")
    return f"emergency-accesses/{taken['id']}/"


def test_only_those_who_answer_for_it_find_it_and_they_learn_little(cast, executive, signed_in):
    for caller in [cast.member, cast.outsider]:
        assert caller.all("emergency-accesses/incidents/") == []
        body = {"incident": cast.incident, "reason": "Curious"}
        assert caller.refused("emergency-accesses/", **body) == "not_found"
    for name, caller in {"executive": executive, "admin": cast.admin}.items():
        [found] = caller.all("emergency-accesses/incidents/")
        assert set(found) == {"id", "number", "agency", "is_open", "started_at"}
        browser = signed_in(name)
        for address in ["/incidents/", "/forms/take-emergency-access/"]:
            page = browser.get(address).text
            assert (found["number"] in page, "Ridge" in page) == (True, False)
    assert executive.refused("emergency-accesses/", incident=cast.incident) == "required"


def test_members_are_told_even_if_it_ends_at_once(cast, executive, signed_in):
    executive.post(f"{enter(cast, executive)}end/")
    assert executive.all("incidents/") == []
    told = "executive took emergency access: Nobody answers"
    assert told in signed_in("commander").get(f"/incidents/{cast.incident}/").text
    [notice] = cast.commander.all("advisories/?code=emergency_access_taken&status=open")
    cast.commander.post(f"advisories/{notice['id']}/acknowledge/", reason="Seen")
    assert "emergency_access_taken" not in cast.commander.advisories(cast.incident)


def test_an_incident_that_nobody_can_see_is_recovered(cast, executive):
    fire = f"incidents/{cast.incident}/"
    cast.commander.post(f"{fire}close/")
    cast.admin.patch(f"accounts/{cast.commander.account}/", is_active=False)
    access = enter(cast, cast.admin)
    cast.admin.post(f"{fire}reopen/", reason="New evidence", person=cast.member.person)
    cast.admin.post(f"{fire}lift-restriction/", reason="Over")
    assert cast.admin.get(access)["ended_at"]


def test_it_expires(cast, executive, clock):
    enter(cast, executive)
    assert len(executive.all("incidents/")) == 1
    clock.shift(timedelta(hours=25))
    sweep()
    assert executive.all("incidents/") == []


def test_it_ends_with_the_office_that_allowed_it(cast, executive):
    enter(cast, executive)
    [membership] = cast.admin.all(f"memberships/?account={executive.account}")
    cast.admin.patch(f"memberships/{membership['id']}/", role="member")
    assert executive.all("incidents/") == []

    enter(cast, chief := cast.admin.enroll("chief", cast.agency, role="executive"))
    cast.commander.post(f"incidents/{cast.incident}/assign-lead/", agency=cast.other_agency)
    assert chief.all("incidents/") == []


def test_it_recovers_an_incident_whose_only_commander_left(cast, executive):
    fire = f"incidents/{cast.incident}/"
    cast.admin.patch(f"people/{cast.commander.person}/", is_active=False)
    assert [each.all("incidents/") for each in (cast.admin, executive, cast.member)] == [[]] * 3
    access = enter(cast, executive)
    assert "command_vacated" in executive.advisories(cast.incident)
    executive.post(f"{fire}establish-command/", person=cast.member.person)
    executive.post(f"{access}end/")
    assert cast.member.advisories(cast.incident).count("command_vacated") == 0
    assert not cast.member.post(f"{fire}lift-restriction/", reason="Over")["is_restricted"]
