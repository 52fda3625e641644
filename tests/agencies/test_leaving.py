from io import StringIO

import pytest
from django.test import Client

from agencies.people.models import Membership, Person
from core.access.actor import COMMAND_LINE
from core.accounts.models import Account
from core.imports.actions import import_files
from core.journal import writing
from core.journal.locks import lock
from core.journal.queries import read_cursor
from core.journal.work import action
from core.link_secrets import secret_for
from core.upgrading import finish_upgrade
from incidents.operations.resources.callouts.models import CallOutAnswer
from tests.agencies.test_joining import browser_of
from tests.support.cast import id_in
from tests.support.client import Caller

PASSWORD = "a few long words"


def end_membership(cast, who, agency=None):
    [held] = cast.admin.all(f"memberships/?account={who.account}&agency={agency or cast.agency}")
    cast.admin.post(f"memberships/{held['id']}/end/")


def mark_as_left(cast, who):
    cast.admin.patch(f"people/{who.person}/", is_active=False)


def import_as_left(cast, who):
    name = cast.admin.get(f"people/{who.person}/")["name"]
    roster = f"agency,name,status\nALDER,{name},resigned".encode()
    import_files(actor=COMMAND_LINE, kind="people", files=[("roster.csv", roster)])


def deactivate(cast, who):
    cast.admin.patch(f"accounts/{who.account}/", is_active=False)


every_way = pytest.mark.parametrize(
    "leave", [end_membership, mark_as_left, import_as_left, deactivate]
)


def current(cast, route):
    return [each for each in cast.admin.all(route) if not each["ended_at"]]


def with_new_token(cast, who):
    secret = cast.admin.post("tokens/", account=who.account)["secret"]
    return Caller(who.http, secret, who.person, who.account)


def sees_incident(cast, who):
    return who.send("GET", f"incidents/{cast.incident}/").status_code == 200


def give_posts(cast, who):
    """Give someone every post in the incident other than command."""
    [seat] = current(cast, "commanders/")
    cast.add("appointments", position="safety_officer", person=who.person)
    cast.add("named-accounts", account=who.account)
    cast.add("call-outs", people=[who.person])
    cast.commander.post("recorders/", commander=seat["id"], account=who.account)
    cast.commander.post("approval-delegations/", commander=seat["id"], person=who.person)
    cast.commander.post(
        "command-transfers/", commander=seat["id"], person=who.person, has_arrived=True
    )
    return f"/answer/{secret_for(CallOutAnswer.objects.get())}/"


def assert_posts_ended(cast, call_out_link):
    for route in ["appointments", "named-accounts", "recorders", "approval-delegations"]:
        assert current(cast, f"{route}/") == [], route
    assert [each["status"] for each in cast.admin.all("command-transfers/")] == ["cancelled"]
    assert Client().get(call_out_link).status_code == 404
    assert "position_vacated" in cast.commander.advisories(cast.incident)


@every_way
def test_a_commander_who_leaves_can_be_replaced(cast, leave):
    [command] = current(cast, "commands/")
    cast.commander.post(
        f"commands/{command['id']}/correct-name/", radio_name="Crest", reason="Typo"
    )
    cast.commander.patch(f"commands/{command['id']}/", post="Main Street")
    leave(cast, cast.commander)
    assert not sees_incident(cast, cast.commander)
    assert current(cast, "commanders/") == []
    assert "command_vacated" in cast.admin.advisories(cast.incident)
    assert "nobody has command" in browser_of(cast.member).get(f"/incidents/{cast.incident}/").text

    again = cast.member.post(f"incidents/{cast.incident}/establish-command/")
    assert (again["radio_name"], again["post"]) == ("Crest", "Main Street")
    assert "command_vacated" not in cast.admin.advisories(cast.incident)


@every_way
def test_leaving_ends_every_post(cast, leave):
    link, who = give_posts(cast, cast.member), {"person": cast.member.person}
    eoc = cast.admin.post("eocs/", name="County EOC")["id"]
    cast.admin.post("eoc-members/", eoc=eoc, **who)
    jic = cast.admin.post("jics/", name="JIC")["id"]
    cast.admin.post("jic-members/", jic=jic, **who)
    team = cast.admin.post("teams/", name="Team 1", agency=cast.agency, type=3)["id"]
    cast.admin.post("team-members/", team=team, position="safety_officer", **who)
    engine = cast.admin.post("resources/", name="Engine 1", agency=cast.agency)["id"]
    cast.admin.post("crew-members/", resource=engine, **who)
    area = cast.admin.post("area-commands/", name="Basin")["id"]
    cast.admin.post("area-appointments/", area_command=area, position="area_commander", **who)

    leave(cast, cast.member)
    assert_posts_ended(cast, link)
    for route in [
        "eoc-members",
        "jic-members",
        "team-members",
        "crew-members",
        "area-appointments",
    ]:
        assert current(cast, f"{route}/") == [], route
    assert "area_position_vacated" in cast.admin.advisories(area)
    assert "is vacant" in browser_of(cast.commander).get(f"/incidents/{cast.incident}/").text
    cast.add("appointments", position="safety_officer", name="Ada Vale")
    assert "position_vacated" not in cast.commander.advisories(cast.incident)


@every_way
def test_coming_back_restores_no_token_link_or_webhook(cast, leave):
    calendar = cast.member.get(f"meetings/feed/?scope={cast.incident}")["url"]
    cast.member.post("webhooks/", url="https://hooks.invalid/")
    leave(cast, cast.member)
    if leave is deactivate:
        cast.admin.patch(f"accounts/{cast.member.account}/", is_active=True)
    else:
        assert not sees_incident(cast, with_new_token(cast, cast.member))
        cast.admin.post("memberships/", agency=cast.agency, account=cast.member.account)
    assert cast.member.send("GET", "accounts/me/").status_code == 401
    assert Client().get(calendar).status_code == 404
    assert current(cast, "webhooks/") == []
    back = with_new_token(cast, cast.member)
    assert sees_incident(cast, back)
    assert back.get("accounts/me/")["person"] == cast.member.person


def test_invitations_to_and_from_a_leaver_are_withdrawn(cast):
    person = cast.outsider.post("people/", agency=cast.other_agency, name="Ada Vale")["id"]
    cast.admin.post("invitations/", agency=cast.other_agency, person=person)
    cast.outsider.post("invitations/", agency=cast.other_agency, name="A friend")
    cast.outsider.patch(f"people/{person}/", is_active=False)
    end_membership(cast, cast.outsider, cast.other_agency)
    assert all(each["revoked_at"] for each in cast.admin.all("invitations/"))


def test_someone_who_has_left_cannot_be_given_a_post(cast):
    mark_as_left(cast, cast.member)
    here, person = {"incident": cast.incident}, cast.member.person
    refused = cast.commander.refused
    assert (
        refused("appointments/", position="safety_officer", person=person, **here)
        == "person_has_left"
    )
    assert refused("call-outs/", people=[person], **here) == "person_has_left"


def test_a_dispatcher_cannot_remove_an_administrator_through_the_roster(cast):
    dispatcher = cast.admin.enroll("dispatcher", cast.other_agency, role="dispatcher")
    reply = dispatcher.send("PATCH", f"people/{cast.outsider.person}/", {"is_active": False})
    assert reply.status_code == 403
    assert cast.outsider.get(f"people/{cast.outsider.person}/")["is_active"]


def test_the_rest_of_a_unified_command_carries_on(cast):
    cast.unify()
    end_membership(cast, cast.outsider, cast.other_agency)
    assert [each["is_unified"] for each in current(cast, "commands/")] == [False]
    assert "command_vacated" in cast.commander.advisories(cast.incident)
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.admin.advisories(cast.incident) == []


def test_a_complex_and_its_incidents_can_get_a_new_commander(cast):
    whole = cast.commander.post(f"incidents/{cast.incident}/form-complex/", name="Basin")["id"]
    mark_as_left(cast, cast.commander)
    assert current(cast, "commanders/") == current(cast, "commands/") == []
    cast.member.post(f"incidents/{whole}/establish-command/")
    assert {each["incident"] for each in current(cast, "commanders/")} == {whole, cast.incident}


def test_an_incident_without_a_commander_can_be_merged(cast):
    survivor = cast.member.post("incidents/", name="Ridge Road", agency=cast.agency)["id"]
    mark_as_left(cast, cast.commander)
    cast.admin.post(f"incidents/{cast.incident}/merge/", into=survivor)


def test_leaving_a_second_agency_keeps_what_rests_on_the_first(cast):
    cast.admin.post("memberships/", agency=cast.other_agency, account=cast.commander.account)
    theirs = cast.commander.post("incidents/", name="Mill", agency=cast.other_agency)["id"]
    cast.commander.post(f"incidents/{theirs}/establish-command/")
    end_membership(cast, cast.commander, cast.other_agency)
    assert [each["incident"] for each in current(cast, "commanders/")] == [cast.incident]
    assert sees_incident(cast, cast.commander)


def test_leaving_the_first_agency_keeps_what_rests_on_the_second(cast):
    cast.admin.post("memberships/", agency=cast.other_agency, account=cast.commander.account)
    theirs = cast.commander.post("incidents/", name="Mill", agency=cast.other_agency)["id"]
    cast.commander.post(f"incidents/{theirs}/establish-command/")
    mark_as_left(cast, cast.commander)
    [seat] = current(cast, "commanders/")
    assert (seat["incident"], seat["agency"]) == (theirs, cast.other_agency)
    assert seat["person"] == cast.commander.get("accounts/me/")["person"]
    assert not sees_incident(cast, cast.commander)
    cast.commander.post("appointments/", incident=theirs, position="safety_officer", name="Vale")


def test_someone_in_the_hazard_zone_stays_accounted_for_and_can_call_for_help(cast):
    unit = cast.add("check-ins", person=cast.member.person)
    entry = cast.commander.post("zone-entries/", check_in=id_in(unit))["id"]
    browser = browser_of(cast.member)
    mark_as_left(cast, cast.member)
    assert [each["name"] for each in cast.commander.get(unit)["crew"]] == ["member"]
    assert len(current(cast, "zone-entries/")) == 1
    mayday = {"incident": cast.incident, "kind": "mayday"}
    sent = browser.post("/api/v1/emergencies/", mayday, "application/json")
    assert sent.json()["check_in"] == id_in(unit)

    cast.commander.post(f"zone-entries/{entry}/end/")
    assert browser.get(f"/api/v1/incidents/{cast.incident}/").status_code == 404


def test_releasing_an_agency_ends_its_peoples_posts(cast):
    link = give_posts(cast, cast.outsider)
    [stay] = cast.commander.all("check-ins/")
    [part] = cast.commander.all(f"participations/?agency={cast.other_agency}")
    cast.commander.post(f"check-ins/{stay['id']}/release/")
    cast.add("appointments", position="planning_chief", person=cast.outsider.person)
    cast.commander.post(f"participations/{part['id']}/release/")
    assert_posts_ended(cast, link)
    assert not sees_incident(cast, cast.outsider)
    assert cast.outsider.get("accounts/me/")


def test_a_release_spares_someone_whose_other_agency_is_still_there(cast):
    cast.admin.post("memberships/", agency=cast.agency, account=cast.outsider.account)
    part = cast.add("participations", agency=cast.other_agency)
    cast.add("appointments", position="safety_officer", person=cast.outsider.person)
    cast.commander.post(f"{part}release/")
    assert len(current(cast, "appointments/")) == 1


@pytest.mark.parametrize("revoke", [False, True])
@pytest.mark.parametrize("by_command", [False, True])
def test_a_password_reset_can_revoke_credentials(cast, macs, monkeypatch, revoke, by_command):
    cast.member.post("webhooks/", url="https://hooks.invalid/")
    if by_command:
        monkeypatch.setattr("sys.stdin", StringIO(PASSWORD))
        macs("user", "password", "member", *(["--revoke-credentials"] if revoke else []))
    else:
        reset = f"accounts/{cast.member.account}/set-password/"
        cast.admin.post(reset, password=PASSWORD, revoke_credentials=revoke)
    assert sees_incident(cast, cast.member) != revoke
    assert bool(current(cast, "webhooks/")) != revoke


@pytest.mark.parametrize(
    ("kind", "details", "post", "page"),
    [
        ("eoc", {}, {"role": "manager"}, "eocs"),
        ("jic", {}, {"role": "lead"}, "jics"),
        ("team", {"type": 3}, {"position": "safety_officer"}, "teams"),
    ],
)
def test_a_vacancy_outside_an_incident_is_warned_of(cast, signed_in, kind, details, post, page):
    sponsor = {"agency": cast.agency} if kind == "team" else {}
    scope = cast.admin.post(f"{kind}s/", name="North", **details | sponsor)["id"]

    def add(who):
        cast.admin.post(f"{kind}-members/", person=who.person, **{kind: scope} | post)

    add(cast.member)
    mark_as_left(cast, cast.member)
    assert cast.admin.advisories(scope) == [f"{kind}_position_vacated"]
    assert "has not been replaced" in signed_in("admin").get(f"/{page}/{scope}/").text
    add(cast.commander)
    assert cast.admin.advisories(scope) == []

    mark_as_left(cast, cast.commander)
    [warning] = cast.admin.all(f"advisories/?scope={scope}&status=open")
    lead = cast.admin.enroll("lead", cast.agency, "dispatcher") if sponsor else cast.admin
    lead.post(f"advisories/{warning['id']}/acknowledge/", reason="Not needed")
    assert cast.admin.advisories(scope) == []


@action
def store_as_first_release_did(who, way):
    """Version 0.1.0 changed the one record, and ended nothing else."""
    if way == "membership":
        lock(held := Membership.objects.get(account=who.account))
        writing.end(COMMAND_LINE, held, "Left")
    else:
        model, pk = (Person, who.person) if way == "roster" else (Account, who.account)
        lock(record := model.objects.get(pk=pk))
        writing.amend(COMMAND_LINE, record, {"is_active": False})


@pytest.mark.parametrize("way", ["roster", "membership", "account"])
def test_an_upgrade_ends_what_earlier_leavers_kept(cast, way):
    cast.add("appointments", position="safety_officer", person=cast.member.person)
    store_as_first_release_did(cast.commander, way)
    finish_upgrade()
    assert cast.commander.send("GET", "accounts/me/").status_code == 401
    assert way == "account" or not sees_incident(cast, with_new_token(cast, cast.commander))
    assert (current(cast, "commanders/"), len(current(cast, "appointments/"))) == ([], 1)
    assert "command_vacated" in cast.member.advisories(cast.incident)
    cursor = read_cursor()
    finish_upgrade()
    assert read_cursor() == cursor


def test_an_upgrade_ends_the_seat_of_a_leaver_who_had_no_account(cast):
    post = cast.commander.get(cast.add("appointments", position="safety_officer", name="Vale"))
    store_as_first_release_did(Caller(None, None, post["person"]), "roster")
    finish_upgrade()
    assert "position_vacated" in cast.commander.advisories(cast.incident)


def test_an_upgrade_spares_someone_who_came_back(cast):
    store_as_first_release_did(cast.commander, "roster")
    store_as_first_release_did(cast.commander, "membership")

    @action
    def rejoin():
        lock(agency := Person.objects.get(pk=cast.commander.person).agency)
        membership = Membership(agency=agency, account_id=cast.commander.account)
        writing.start(COMMAND_LINE, membership, "Joined")

    rejoin()
    finish_upgrade()
    assert len(current(cast, "commanders/")) == 1
    assert cast.commander.get(f"people/{cast.commander.person}/")["is_active"]
