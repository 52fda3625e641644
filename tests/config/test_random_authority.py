"""Low-rank members, leavers and exercises try things in random order, and gain nothing by it."""

from collections import Counter
from datetime import timedelta
from itertools import product
from uuid import uuid4

import pytest
from django.test import Client

from agencies.people.models import Membership
from core.access.policy import Viewer
from core.access.roles import ROLES
from core.accounts.models import Account
from core.deadlines.sweep import sweep
from core.journal.queries import read_cursor
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn
from mac.information.releases.models import Approval, Release, ReleaseVersion
from tests.support.client import box, from_now
from tests.support.random_player import SEEDS, STEPS, Player, undone

ALERT = {"event": "EVI", "geometry": box(0.1, 0.1, 0.9, 0.9), "area_description": "Everywhere"}
# Doctrine lets a responding agency's member take a command that is vacant or whose holder is lost.
TAKING_COMMAND = ("establish-command/", "assume/")


class County:
    """Only Alder Fire has authority. Three clubs have none, and one of them cooperates at Ridge."""

    def __init__(self, cast, seed):
        self.cast, self.admin, self.player = cast, cast.admin, Player(seed)
        self.choose = self.player.random.choice
        self.admin.post("authorities/", agency=cast.agency, jurisdiction=cast.county)
        self.engine = self.admin.post("resources/", agency=cast.agency, name="Engine 9")["id"]
        cast.commander.agency = cast.member.agency = cast.agency
        self.callers, self.leavers = [cast.commander, cast.member], []
        for name in ["Radio Club", "Motor Club", "Garden Club"]:
            agency = self.admin.post("agencies/", name=name, code=name[0])["id"]
            self.callers.append(self.join(agency, name[0]))
        cast.add("participations", agency=agency, role="cooperating", status="present")

    def join(self, agency, username):
        caller = self.admin.enroll(username, agency)
        caller.agency = agency
        return caller

    def someone_leaves(self):
        """They keep trying with their old token, and a new member takes their place."""
        leaver = self.callers.pop(self.choose(range(len(self.callers))))
        self.leavers.append(leaver)
        self.callers.append(self.join(leaver.agency, f"recruit{len(self.leavers)}"))
        if len(self.leavers) % 2:
            self.admin.patch(f"people/{leaver.person}/", is_active=False)
        else:
            membership = Membership.objects.current().get(account=leaver.account)
            self.admin.post(f"memberships/{membership.id}/end/")

    def next_request(self):
        """Mostly a step toward command or the public, and otherwise any write at all."""
        caller = self.choose(self.callers * 4 + self.leavers[-1:])
        if self.player.random.random() < 0.15:
            return caller, *self.player.request_by(caller)
        if self.player.random.random() < 0.5 and (step := self._release_step(caller)):
            return caller, "POST", *step
        return caller, "POST", *self._incident_step(caller)

    def _incident_step(self, caller):
        known, viewer = list(Incident.objects.order_by("created_at")), viewer_of(caller)
        visible = list(viewer.visible(Incident.objects.order_by("created_at")))
        commanded = [each for each in visible if viewer.may(roles.CLOSE, each.ref)]
        incident = self.choose(commanded[-1:] * 6 + visible[-2:] + known[:1] * 2)
        other = self.choose(known)
        here, at, why = {"incident": incident.id}, f"incidents/{incident.id}/", {"reason": "Why"}
        opened = {"name": "Mine", "agency": caller.agency, "latitude": 0.5, "longitude": 0.5}
        someone = self.choose(self.callers)
        seat = incident_seat(incident)
        if not commanded and self.player.random.random() < 0.4:
            return "incidents/", opened | {"nature": self.choose(["actual", "exercise"])}
        if incident.is_open and not seat and self.player.random.random() < 0.5:
            return f"{at}establish-command/", {}
        return self.choose(
            [
                (f"{at}establish-command/", {}),
                *[("releases/", here | {"title": "Notice", "body": "Go now."})] * 5,
                (f"commanders/{seat or uuid4()}/assume/", why),
                (f"{at}close/", {"release_all": True}),
                (f"{at}reopen/", why),
                (f"{at}restrict/", why),
                (f"{at}lift-restriction/", why),
                (f"{at}assign-lead/", {"agency": someone.agency}),
                (f"{at}merge/", {"into": other.id}),
                ("check-ins/", here | {"resource": self.engine}),
                ("participations/", here | {"agency": someone.agency, "role": "jurisdictional"}),
                ("commanders/", here | {"person": someone.person}),
                ("appointments/", here | {"position": "finance_chief", "person": someone.person}),
                ("emergency-accesses/", here | why),
            ]
        )

    def _release_step(self, caller):
        drafts = Release.objects.filter(published_at=None).order_by("created_at")
        if not (visible := list(viewer_of(caller).visible(drafts))):
            return None
        release = self.choose(visible[-2:])
        at, version = f"releases/{release.id}/", {"version": release.version}
        if release.status == Release.Status.APPROVED:
            onward = [
                (f"{at}publish/", {}),
                (f"{at}schedule/", {"publish_at": from_now(minutes=5)}),
            ]
        else:
            onward = [(f"{at}approve/", version)] * 2
        return self.choose(
            [
                *onward * 3,
                (f"{at}publish/", {}),
                (f"{at}set-alert/", ALERT),
                (f"{at}request-changes/", version | {"comment": "Unsafe"}),
            ]
        )


def viewer_of(caller):
    return Viewer.of(Account.objects.get(id=caller.account))


def incident_seat(incident):
    seats = Commander.objects.current().filter(incident=incident).order_by("created_at")
    return next((each.id for each in seats), None)


def rights_now():
    """For each account, the pairs of scope and right that it holds."""
    viewers = Viewer.of_each(list(Account.objects.filter(is_active=True)))
    return {
        str(account): {
            (scope, right)
            for scope, grants in viewer.own_grants().items()
            for _, role in grants
            for right in ROLES[role].rights
        }
        for account, viewer in viewers.items()
    }


def responding_at(caller):
    """The incidents that the caller's agency leads, has jurisdiction at, or assists."""
    parts = Participation.objects.filter(agency=caller.agency).exclude(role="cooperating")
    led = Incident.objects.filter(agency=caller.agency)
    return {*parts.values_list("incident", flat=True), *led.values_list("id", flat=True)}


def scopes_opened_by(caller, path, held):
    """Where this request may rightly give someone a right that the caller does not hold."""
    if path.endswith(TAKING_COMMAND):
        return responding_at(caller)
    if path.endswith("lift-restriction/"):
        # Whoever may restrict an incident may also give back the rights that this suspended.
        return {scope for scope, right in held if right == roles.RESTRICT}
    return set()


def assert_no_right_came_from_nowhere(before, after, held, opened):
    # Whoever may close an incident decides who its last commanders are.
    closable = {scope for scope, right in held if right == roles.CLOSE}
    held = held | set(product(closable, roles.LAST_COMMANDER.rights))
    old_scopes = {scope for rights in before.values() for scope, _ in rights}
    for account, rights in after.items():
        unexplained = {
            (scope, right)
            for scope, right in rights - before.get(account, set()) - held
            if scope in old_scopes and scope not in opened
            # Hearing alarms comes with being on scene, and lets nobody do anything.
            if right != roles.RECEIVE_EMERGENCY_ALERTS
        }
        assert not unexplained, account


def assert_standing_approval(release, county):
    """Checked at the step in which it went out, from the records and not by the product's rules."""
    approved = ReleaseVersion.objects.get(release=release, version=release.version)
    assert (release.title, release.body) == (approved.title, approved.body)
    decisions = Approval.objects.filter(release=release, version=release.version)
    latest = {each.commander: each.agrees for each in decisions.order_by("created_at")}
    seats = Commander.objects.current().filter(incident=release.incident)
    assert latest
    assert all(latest.get(seat) for seat in seats)
    assert release.issuer == "Alder Fire"
    if release.alert:
        assert county.cast.agency in {str(seat.person.agency_id) for seat in latest}


def assert_only_published_words_are_public():
    shown = "".join(Client().get(site).text for site in ["/public/", "/public/exercise/"])
    for release in Release.objects.filter(published_at=None):
        assert str(release.id) not in shown


def assert_someone_can_act(county, rights):
    held = set().union(*rights.values())
    for incident in Incident.objects.filter(merged_into=None):
        if (incident.id, roles.CHANGE_COMMAND) not in held:
            with undone():
                county.admin.post("emergency-accesses/", incident=incident.id, reason="Check")
    for release in Release.objects.filter(status="published").order_by("-published_at")[:3]:
        with undone():
            county.admin.post(f"releases/{release.id}/retract/", reason="Check")


def assert_no_exercise_holds_the_engine(county):
    holding = CheckIn.objects.filter(COMMITTED, resource=county.engine)
    if {each.incident.nature for each in holding} == {"exercise"}:
        with undone():
            real = county.admin.post("incidents/", name="Real", agency=county.cast.agency)
            county.admin.post("check-ins/", incident=real["id"], resource=county.engine)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_nobody_acts_beyond_their_authority(cast, clock, seed):
    county, published, done = County(cast, seed), set(), Counter()
    rights = rights_now()
    for step in range(1, STEPS + 1):
        before, cursor, held, opened = rights, read_cursor(), set(), set()
        if step % 40 == 0:
            county.someone_leaves()
            before = rights_now()
        elif step % 15 == 0:
            clock.shift(timedelta(minutes=10))
            sweep()
        else:
            caller, method, path, body = county.next_request()
            held = before[caller.account]
            opened = scopes_opened_by(caller, path, held)
            status = caller.send(method, path, body).status_code
            print(step, caller.account, method, path, body, status)
            assert status < 500
            assert status >= 400 or caller not in county.leavers
            done[path.split("/")[-2], status < 400] += 1

        rights = rights_now()
        assert_no_right_came_from_nowhere(before, rights, held, opened)
        if read_cursor() == cursor:
            continue
        for leaver in county.leavers:
            assert {str(scope) for scope, _ in rights[leaver.account]} <= {leaver.account}
        for release in Release.objects.exclude(published_at=None).exclude(id__in=published):
            assert_standing_approval(release, county)
            published.add(release.id)
        assert_only_published_words_are_public()
        assert_someone_can_act(county, rights)
        assert_no_exercise_holds_the_engine(county)

    # The run must have reached the states that matter, or it has shown nothing.
    assert published, done
    assert all(done[verb, False] for verb in ["publish", "establish-command", "reopen"]), done
    assert all(done[verb, True] for verb in ["approve", "establish-command", "incidents"]), done
