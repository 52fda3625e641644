"""Seats, teams, complexes, merges and corrections in random order never get around life safety."""

from collections import Counter
from datetime import timedelta
from uuid import uuid4

import pytest

from areacommand.delegations.models import Delegation
from areacommand.mobilization.models import Mobilization
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from core.journal.models import Event
from core.journal.queries import read_cursor
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn
from incidents.operations.safety.accountability.models import MissingPerson, RollCall, ZoneEntry
from incidents.operations.safety.emergencies.models import Emergency
from tests.support.client import from_now
from tests.support.random_player import SEEDS, STEPS, Player, undone

WHY = {"reason": "Why"}
GONE = WHY | {"is_unreachable": True}
# A run that has not reached all of these has shown nothing, so it tries them more often until then.
GOALS = {"commanders", "delegations", "mobilizations", "form-complex", "merge", "strike", "amend"}
# Who can publish depends on these kinds of record.
OF_AUTHORITY = ["commander", "delegation", "mobilization", "complex_incident", "incident"]


class Fires:
    """Alder and Birch both have authority in the county, and the state has two teams."""

    def __init__(self, cast, seed):
        self.admin, self.player = cast.admin, Player(seed)
        self.done = Counter()
        self.choose, self.chance = self.player.random.choice, self.player.random.random
        self.agencies = [cast.agency, cast.other_agency]
        for agency in self.agencies:
            self.admin.post("authorities/", agency=agency, jurisdiction=cast.county)
        self.officers = [cast.commander, cast.outsider]
        # These two are never given a post, and are all that an evacuation can count on.
        self.members = [cast.member, self.admin.enroll("neighbor", cast.other_agency)]
        state = self.admin.post("agencies/", name="State", code="OES")["id"]
        self.teams = [self._form_team(state, name) for name in ["red", "blue"]]
        self.engines = [
            self.admin.post("resources/", agency=self.agencies[n % 2], name=f"Engine {n}")["id"]
            for n in range(6)
        ]

    def _form_team(self, state, name):
        team = self.admin.post("teams/", agency=state, name=name, type=3)["id"]
        self.officers.append(leader := self.admin.enroll(name, state))
        self.admin.post(
            "team-members/", team=team, position="incident_commander", person=leader.person
        )
        self.admin.post("team-members/", team=team, position="safety_officer", name=f"{name} SOFR")
        return team

    def one_of(self, records):
        ids = list(records.order_by("created_at").values_list("id", flat=True))
        return self.choose(ids) if ids else None

    def next_request(self):
        caller = self.choose([self.admin] * 12 + self.officers)
        if self.chance() < 0.08:
            return caller, *self.player.request_by(caller)
        is_open = Incident.objects.filter(closed_at=None)
        if is_open.count() < 3:
            fire = {"name": f"Fire {Incident.objects.count()}", "latitude": 0.5, "longitude": 0.5}
            return self.admin, "POST", "incidents/", fire | {"agency": self.agencies[0]}
        kind = self.choose([self._command, self._hazard, self._departure])
        steps = kind(self.one_of(is_open), self.one_of(is_open))
        # A step about a record that does not exist would only be a 404.
        possible = [each for each in steps if "None" not in str(each)]
        wanted = [each for each in possible if verb_of(each[0]) in GOALS - set(self.done)]
        return caller, "POST", *self.choose(possible + wanted * 3)

    def _free_officer(self):
        """The teams' leaders take no other post until a team has gone out, or none ever could."""
        free = self.officers if self.done["mobilizations"] else self.officers[:2]
        return self.choose(free).person

    def _command(self, fire, other):
        here, at = {"incident": fire}, f"incidents/{fire}/"
        agency, officer = self.choose(self.agencies), {"person": self._free_officer()}
        someone = self.choose([officer, {"name": f"Chief {self.chance():.3f}", "agency": agency}])
        seat = self.one_of(Commander.objects.current().filter(**here))
        delegation = self.one_of(Delegation.objects.current())
        team = self.one_of(Mobilization.objects.current())
        terms = {"scope": fire, "agency": agency, "purpose": "Put it out"}
        terms |= {"expires_at": from_now(hours=2), **self.choose([{}, {"powers": []}])}
        if not seat:
            return [(f"{at}establish-command/", someone)]
        sent = {"team": self.choose(self.teams), "delegation": delegation, "in_briefing": "Go"}
        return [
            *[("commanders/", here | someone)] * 2,
            ("participations/", here | {"agency": agency, "role": "jurisdictional"}),
            (f"commanders/{seat}/leave/", self.choose([WHY, GONE])),
            (f"commanders/{seat}/assume/", WHY | someone | {"has_arrived": True}),
            (f"commanders/{seat}/strike/", WHY),
            *[("delegations/", terms)] * 2,
            (f"delegations/{delegation}/{self.choose(['end', 'strike'])}/", WHY),
            *[("mobilizations/", sent | {"takes_command": self.chance() < 0.8})] * 3,
            (f"mobilizations/{team}/hand-back/", someone | {"out_briefing": "Done"}),
            (f"{at}form-complex/", {"name": "Complex", "incidents": [other]}),
            (f"complex-incidents/{self.one_of(ComplexIncident.objects.current())}/end/", someone),
            (f"{at}merge/", {"into": other}),
        ]

    def _hazard(self, fire, other):
        here = {"incident": fire}
        unit = self.one_of(CheckIn.objects.filter(ON_SCENE))
        roll_call = self.one_of(RollCall.objects.current())
        emergency = self.one_of(Emergency.objects.current())
        incident_of_unit = unit and CheckIn.objects.get(id=unit).incident_id
        mayday = {"incident": incident_of_unit, "kind": "mayday", "check_in": unit}
        return [
            *[("check-ins/", here | {"resource": self.choose(self.engines), "crew": ["Ana"]})] * 5,
            ("check-ins/", here | {"person": self._free_officer()}),
            *[("zone-entries/", {"check_in": unit})] * 2,
            (f"zone-entries/{self.one_of(ZoneEntry.objects.current())}/end/", {}),
            ("emergencies/", mayday),
            ("emergencies/", here | {"kind": "evacuation"}),
            *[(f"emergencies/{emergency}/end/", WHY)] * 2,
            ("roll-calls/", here),
            (f"roll-calls/{roll_call}/answer/", {"check_in": unit}),
            *[(f"roll-calls/{roll_call}/abandon/", WHY)] * 2,
            (f"check-ins/{unit}/report-missing/", {"missing": ["Ana"]}),
            (f"missing-persons/{self.one_of(MissingPerson.objects.current())}/found/", {}),
        ]

    def _departure(self, fire, other):
        unit = f"check-ins/{self.one_of(CheckIn.objects.filter(ON_SCENE))}/"
        gone = self.one_of(CheckIn.objects.exclude(released_at=None))
        closed = self.one_of(Incident.objects.exclude(closed_at=None).filter(merged_into=None))
        restore = {"restore": ["command", "area_command", "requests"]}
        return [
            (f"{unit}release/", {}),
            (f"{unit}move/", {"incident": other}),
            (f"{unit}strike/", WHY),
            (f"{unit}amend/", WHY | {"released_at": from_now()}),
            (f"{unit}amend/", WHY | {"resource": self.choose(self.engines)}),
            (f"{unit}amend/", WHY | {"checked_in_at": from_now(hours=-2)}),
            (f"check-ins/{gone}/amend/", WHY | {"checked_in_at": from_now(hours=-3)}),
            ("recalls/", {"resource": self.choose(self.engines)}),
            (f"participations/{self.one_of(Participation.objects.all())}/release/", {}),
            (f"participations/{self.one_of(Participation.objects.all())}/strike/", WHY),
            (f"appointments/{self.one_of(Appointment.objects.current())}/strike/", WHY),
            (f"emergencies/{self.one_of(Emergency.objects.current())}/strike/", WHY),
            (f"missing-persons/{self.one_of(MissingPerson.objects.current())}/strike/", WHY),
            (f"roll-calls/{self.one_of(RollCall.objects.current())}/strike/", WHY),
            (f"incidents/{fire}/release-all-except/", {"hold": []}),
            (f"incidents/{fire}/close/", {"release_all": True}),
            (f"incidents/{closed}/reopen/", WHY | restore),
        ]


def verb_of(path):
    return path.split("/")[-2]


def who_is(unit):
    return unit.resource_id or unit.person_id


def unaccounted_for():
    """The units and people on scene who may not leave, read from the records and not the rules."""
    at_risk = {
        *ZoneEntry.objects.current().values_list("check_in", flat=True),
        *MissingPerson.objects.current().values_list("check_in", flat=True),
        *Emergency.objects.current().filter(kind="mayday").values_list("check_in", flat=True),
    }
    for roll_call in RollCall.objects.current():
        silent = CheckIn.objects.filter(ON_SCENE, incident=roll_call.incident_id)
        silent = silent.exclude(id__in=roll_call.answers.values("check_in"))
        at_risk.update(silent.values_list("id", flat=True))
    return list(CheckIn.objects.filter(ON_SCENE, id__in=at_risk))


def assert_still_on_the_board(units, path):
    """A merge or a complex may give a unit another check-in, but never in another place."""
    on_scene = list(CheckIn.objects.filter(ON_SCENE))
    for unit in units:
        if unit not in on_scene:
            assert "merge" in path or "complex" in path, unit
            assert who_is(unit) in map(who_is, on_scene), unit


def assert_command_has_no_gap():
    seats = Commander.objects.current()
    assert {*seats.values_list("incident")} == {*Command.objects.current().values_list("incident")}


def with_new_authority(cursor, is_later):
    """The open incidents at which a change, or the passing of time, may have made a dead end."""
    changed = Event.objects.filter(seq__gt=cursor, subject_kind__in=OF_AUTHORITY).values("scope_id")
    scopes = Delegation.objects.current().values("scope_id") if is_later else changed
    return list(Incident.objects.filter(id__in=scopes, closed_at=None).order_by("created_at"))


def can_order_an_evacuation(member, incident):
    """One member tries it alone, with every commander out of reach."""
    part = ComplexIncident.objects.current().filter(incident=incident).first()
    top = part.complex_id if part else incident.id
    seats = Commander.objects.current().filter(incident=top).order_by("created_at")
    member.send("POST", f"incidents/{top}/establish-command/", {})
    for seat in seats.all():
        if not seats.filter(person=member.person).exists():
            member.send("POST", f"commanders/{seat.id}/assume/", WHY | {"has_arrived": True})
    for seat in seats.exclude(person=member.person):
        member.send("POST", f"commanders/{seat.id}/leave/", GONE)

    notice = {"id": uuid4(), "incident": incident.id, "title": "Go", "body": "Leave now."}
    member.send("POST", "releases/", notice | {"kind": "evacuation_notice"})
    member.send("POST", f"releases/{notice['id']}/approve/", {"version": 1})
    reply = member.send("POST", f"releases/{notice['id']}/publish/", {})
    return reply.json().get("status") == "published"


def assert_an_evacuation_can_go_out(fires, incident):
    for member in fires.members:
        with undone():
            if can_order_an_evacuation(member, incident):
                return
    pytest.fail(f"Nobody can publish an evacuation notice for {incident}.")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_no_turn_gets_around_life_safety(cast, clock, seed):
    fires = Fires(cast, seed)
    for step in range(1, STEPS + 1):
        at_risk, cursor, path = unaccounted_for(), read_cursor(), "the clock"
        if step % 30 == 0:
            clock.shift(timedelta(minutes=40))
            sweep()
        else:
            caller, method, path, body = fires.next_request()
            reply = caller.send(method, path, body)
            assert reply.status_code < 500
            outcome = reply.json()["code"] if reply.status_code >= 400 else verb_of(path)
            print(step, caller.account, method, path, body, outcome)
            fires.done[outcome] += 1

        assert_still_on_the_board(at_risk, path)
        assert_command_has_no_gap()
        for incident in with_new_authority(cursor, is_later=path == "the clock"):
            assert_an_evacuation_can_go_out(fires, incident)

    assert not Deadline.objects.filter(failures__gt=0).exists()
    assert GOALS | {"not_accounted_for"} <= set(fires.done), fires.done
