"""A guest at an incident gains command or rights only by the act of someone who has them."""

import pytest


@pytest.fixture
def guest(cast):
    """A plain member of a cooperating agency."""
    cast.add("participations", agency=cast.other_agency, role="cooperating")
    return cast.admin.enroll("guest", cast.other_agency)


def close(cast):
    cast.commander.post(f"incidents/{cast.incident}/close/", release_all=True)
    return f"incidents/{cast.incident}/"


def commanders(cast, incident=None):
    seats = cast.admin.all(f"commanders/?incident={incident or cast.incident}&current=true")
    return [each["name"] for each in seats]


def test_only_the_lead_agency_reopens_and_it_says_who_commands(cast, guest):
    fire = close(cast)
    assert guest.refused(f"{fire}reopen/", reason="Mine") == "forbidden"
    cast.member.post(f"{fire}reopen/", reason="Rekindled", person=cast.commander.person)
    assert commanders(cast) == ["commander"]


def test_the_last_commander_reopens_whatever_their_agency(cast):
    cast.unify()
    fire = close(cast)
    assert cast.admin.enroll("other", cast.other_agency).refused(f"{fire}reopen/", reason="Mine")
    cast.outsider.post(f"{fire}reopen/", reason="Rekindled")
    cast.outsider.post(f"{fire}establish-command/")


@pytest.mark.parametrize("role", ["cooperating", "assisting"])
def test_a_mayday_reopens_but_does_not_open_command_to_guests(cast, guest, role):
    cast.add("participations", agency=cast.other_agency, role=role)
    fire = close(cast)
    guest.post("emergencies/", incident=cast.incident, kind="mayday")
    assert guest.refused(f"{fire}establish-command/") == "not_eligible_for_command"
    report = {"incident": cast.incident, "unit": "Van 1"}
    assert guest.refused("initial-reports/", **report) == "not_eligible_for_command"
    cast.commander.post(f"{fire}establish-command/")


def test_after_a_mayday_reopens_the_last_commander_can_act_and_is_asked_to_take_command(cast):
    fire = close(cast)
    cast.member.post("emergencies/", incident=cast.incident, kind="mayday")
    assert "command_not_established" in cast.commander.advisories(cast.incident)
    cast.add("emergencies", kind="evacuation")
    crew = cast.admin.post("check-ins/", incident=cast.incident, name="Engine 1")["id"]
    [par] = cast.commander.all("roll-calls/?current=true")
    cast.commander.post(f"roll-calls/{par['id']}/answer/", check_in=crew)
    cast.commander.post(f"{fire}establish-command/")
    assert "command_not_established" not in cast.commander.advisories(cast.incident)


def test_a_neighbor_who_arrives_first_commands_but_does_not_take_over_the_record(cast, guest):
    fire = cast.member.post("incidents/", name="Mill", agency=cast.agency)["id"]
    ours = {"incident": fire, "agency": cast.other_agency}
    part = cast.admin.post("participations/", role="cooperating", **ours)["id"]
    assert guest.refused(f"incidents/{fire}/establish-command/") == "not_eligible_for_command"
    cast.admin.patch(f"participations/{part}/", role="assisting")
    guest.post(f"incidents/{fire}/establish-command/")
    assert guest.refused(f"incidents/{fire}/assign-lead/", agency=cast.other_agency) == "forbidden"
    assert guest.refused("participations/", role="jurisdictional", **ours) == "forbidden"
    raised = guest.send("PATCH", f"participations/{part}/", {"role": "jurisdictional"})
    assert raised.status_code == 403


def test_a_guest_on_the_staff_neither_assumes_command_nor_raises_their_agency(cast, guest):
    cast.add("appointments", position="liaison_officer", person=guest.person)
    [seat] = guest.all("commanders/")
    seizure = {"reason": "I know better", "has_arrived": True}
    assert guest.refused(f"commanders/{seat['id']}/assume/", **seizure) == "forbidden"
    ours = {"incident": cast.incident, "agency": cast.other_agency, "role": "assisting"}
    assert guest.refused("participations/", **ours) == "forbidden"
    assert guest.refused("representatives/", name="Me", **ours) == "forbidden"


def test_passed_command_skips_a_cooperating_agency(cast):
    cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile="county")
    fire = cast.member.post("incidents/", name="Mill", agency=cast.agency)["id"]
    cast.member.post(f"incidents/{fire}/establish-command/")
    cast.member.post("participations/", incident=fire, agency=cast.other_agency, role="cooperating")
    [seat] = cast.member.all(f"commanders/?incident={fire}")
    passed = cast.member.post(f"commanders/{seat['id']}/pass-command/")["id"]
    guest = cast.admin.enroll("guest", cast.other_agency)
    unit = {"agency": cast.other_agency, "name": "Engine 5", "kind": "engine", "leader": "guest"}
    guest.post("check-ins/", incident=fire, **unit)
    assert guest.refused(f"command-transfers/{passed}/accept/") == "not_eligible_for_command"
    assert commanders(cast, fire) == ["member"]


def test_a_guests_own_incident_is_no_way_in(cast, guest):
    own = guest.post("incidents/", name="Mine", agency=cast.other_agency)["id"]
    guest.post(f"incidents/{own}/establish-command/")
    for route, body in [
        (f"incidents/{own}/merge/", {"into": cast.incident}),
        (f"incidents/{cast.incident}/merge/", {"into": own}),
        (f"incidents/{own}/form-complex/", {"name": "All", "incidents": [cast.incident]}),
    ]:
        assert guest.refused(route, **body) == "forbidden"

    leaderless = cast.member.post("incidents/", name="Mill", agency=cast.agency)["id"]
    post = {"position": "situation_unit_leader", "person": guest.person}
    cast.admin.post(
        "participations/", incident=leaderless, agency=cast.other_agency, role="cooperating"
    )
    cast.admin.post("appointments/", incident=leaderless, **post)
    guest.post(f"incidents/{own}/merge/", into=leaderless)
    assert commanders(cast, leaderless) == []
