"""A commander who has gone, and a neighbor who opened the incident."""

import pytest

GONE = {"reason": "Went home"}


def seat_without_account(cast):
    cast.add("participations", agency=cast.other_agency, role="jurisdictional")
    return cast.add("commanders", name="Sheriff", agency=cast.other_agency)


def approved_notice(cast):
    notice = cast.add("releases", kind="evacuation_notice", title="Go", body="Now.")
    cast.commander.post(f"{notice}approve/", version=1)
    return notice


def test_command_records_that_a_commander_with_no_account_has_gone(cast):
    seat, notice = seat_without_account(cast), approved_notice(cast)
    assert cast.commander.refused(f"{notice}publish/") == "approval_required"
    assert cast.member.refused(f"{seat}leave/", **GONE) == "forbidden"
    assert cast.commander.send("POST", f"{seat}leave/", {}).json()["field"] == "reason"
    assert cast.commander.post(f"{seat}leave/", **GONE)["departure_recorded_by"] == "commander"
    assert "command_vacated" in cast.commander.advisories(cast.incident)
    assert cast.commander.post(f"{notice}publish/")["status"] == "published"
    assert cast.commander.refused(f"{seat}leave/", **GONE) == "already_ended"


def test_a_verbal_refusal_outlasts_a_recorded_departure(cast):
    seat, notice = seat_without_account(cast), approved_notice(cast)
    sheriff = cast.commander.get(seat)
    cast.commander.post("recorders/", commander=sheriff["id"], account=cast.member.account)
    refusal = {"version": 1, "comment": "Wrong road", "on_behalf_of": sheriff["person"]}
    cast.member.post(f"{notice}request-changes/", **refusal)
    cast.commander.post(f"{seat}leave/", **GONE)
    assert cast.commander.refused(f"{notice}publish/") == "approval_required"
    cast.commander.post(f"{notice}approve/", version=1)
    cast.commander.post(f"{notice}publish/")


def test_removing_a_commander_who_has_an_account_does_not_undo_their_refusal(cast):
    seat, notice = cast.unify(), approved_notice(cast)
    aims = cast.add("objective-sets", objectives=[{"text": "Hold"}])
    cast.commander.post(f"{aims}concur/", version=1)
    cast.outsider.post(f"{aims}dissent/", version=1, comment="Unsafe")
    cast.outsider.post(f"{notice}request-changes/", version=1, comment="Wrong road")
    assert cast.commander.refused(f"{seat}leave/", **GONE) == "forbidden"
    cast.commander.post(f"{seat}leave/", is_unreachable=True, **GONE)

    assert cast.commander.refused(f"{notice}approve/", version=1) == "objection_stands"
    assert cast.commander.refused(f"{notice}publish/") == "approval_required"
    assert cast.commander.refused(f"{aims}adopt/") == "objection_stands"
    cast.commander.patch(notice, body="Now, by Mill Road.")
    cast.commander.post(f"{notice}approve/", version=2)
    cast.commander.post(f"{notice}publish/")


def test_a_member_can_publish_an_evacuation_when_every_commander_is_away(cast):
    cast.admin.post("authorities/", agency=cast.agency, jurisdiction=cast.county)
    sheriff, member = seat_without_account(cast), cast.member
    [own, _] = cast.commander.all("commanders/")
    cast.add("restricted-topics", name="Mill")
    cast.commander.post("command-transfers/", commander=own["id"], name="Relief", has_arrived=True)

    member.post(f"commanders/{own['id']}/assume/", reason="No answer", has_arrived=True)
    member.post(f"{sheriff}leave/", **GONE)
    wording = {"kind": "evacuation_notice", "title": "Go", "body": "Leave the mill."}
    notice = f"releases/{member.post('releases/', incident=cast.incident, **wording)['id']}/"
    member.post(f"{notice}approve/", version=1)
    member.post(f"{notice}clear-topics/", version=1, topics=["Mill"])
    assert member.post(f"{notice}publish/")["status"] == "published"


def test_a_missing_commander_holds_up_the_par_but_not_an_evacuation_notice(cast):
    seat, notice = seat_without_account(cast), approved_notice(cast)
    roll_call = cast.add("roll-calls")
    assert cast.commander.refused(f"{seat}leave/", **GONE) == "not_accounted_for"
    cast.commander.post(f"{seat}leave/", is_unreachable=True, reason="No answer")
    cast.commander.post(f"{notice}publish/")
    par = cast.commander.get(roll_call)
    assert par["ended_at"] is None
    assert [each["name"] for each in par["post_holders"] if not each["answered_at"]] == ["Sheriff"]


def test_a_commander_who_was_recorded_as_gone_can_come_back(cast):
    cast.add("participations", agency=cast.other_agency, role="jurisdictional")
    sheriff, other = (cast.admin.enroll(name, cast.other_agency) for name in ["sheriff", "other"])
    seat, here = cast.add("commanders", person=sheriff.person), {"incident": cast.incident}
    cast.commander.post(f"{seat}leave/", is_unreachable=True, **GONE)
    assert other.refused("commanders/", person=sheriff.person, **here) == "forbidden"
    again = sheriff.post("commanders/", **here)["id"]
    assert "command_vacated" not in cast.commander.advisories(cast.incident)
    sheriff.post(f"commanders/{again}/leave/")
    assert sheriff.refused("commanders/", **here) == "forbidden"


@pytest.mark.parametrize("neighbor_has_authority", [False, True])
def test_the_home_chief_takes_command_from_a_neighbor_who_opened_the_incident(
    cast, neighbor_has_authority
):
    for agency in [cast.agency, cast.other_agency][: 1 + neighbor_has_authority]:
        cast.admin.post("authorities/", agency=agency, jurisdiction=cast.county)
    chief, neighbor, where = cast.member, cast.outsider, {"latitude": 0.5, "longitude": 0.5}
    cast.admin.patch(f"people/{chief.person}/", grade="chief")
    fire = neighbor.post("incidents/", name="Barn", agency=cast.other_agency, **where)["id"]
    neighbor.post(f"incidents/{fire}/establish-command/")
    [seat] = chief.all(f"commanders/?incident={fire}")
    claim = {"commander": seat["id"], "has_arrived": True}
    if neighbor_has_authority:
        assert chief.refused("command-transfers/", **claim) == "forbidden"
        return
    offer = chief.post("command-transfers/", **claim)
    path = f"command-transfers/{offer['id']}/"
    chief.post(f"{path}brief/", briefing=dict.fromkeys(offer["briefing"], "As it stands"))
    chief.post(f"{path}accept/")
    [seat] = chief.all(f"commanders/?incident={fire}&current=true")
    assert seat["person"] == chief.person
    assert "unified_command_needed" not in chief.advisories(fire)
    officer = cast.admin.enroll("officer", cast.other_agency)
    assert officer.refused("command-transfers/", **claim | {"commander": seat["id"]}) == "forbidden"
    chief.post(f"incidents/{fire}/assign-lead/", agency=cast.agency)
