from collections.abc import Collection
from typing import Any
from uuid import UUID

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import Person
from agencies.positions.catalog import COMMANDER
from agencies.teams.models import Team
from areacommand.delegations.actions import ensure_may_sign, may_sign
from areacommand.delegations.models import Delegation
from areacommand.delegations.rules import not_in_force, require_within_delegation
from areacommand.mobilization.lineup import line_up
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.rules import require_team_available
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.prepared import fetch
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.complexes.actions import put_in_command
from incidents.complexes.totals import with_parts
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.complex_parts.models import ComplexIncident, complex_membership
from incidents.operations.command.complex_parts.rules import require_own_command
from incidents.operations.command.transfers.actions import relieve_commander
from incidents.operations.command.transfers.rules import is_on_scene
from incidents.operations.organization.chart.actions import fill_position, stand_down
from incidents.operations.organization.chart.models import staff_of
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.check_ins.releasing import release_if_free


@action
def mobilize(*, actor: Actor, team: Team, delegation: Delegation, **details: Any) -> Mobilization:
    """Put a team in command after it has arrived and been briefed. It relieves any current team.

    The team's members are checked in and appointed. An alternate fills a position if the primary
    cannot go.
    """
    lock(team, delegation)
    actor.authorize(VIEW, delegation)
    ensure_may_sign(actor, delegation)
    incident = delegation.scope.fetch()
    if not isinstance(incident, Incident):
        raise Invalid(
            "Area command must first delegate this authority to the incident.", field="delegation"
        )
    require_within_delegation(not_in_force(delegation), field="delegation")
    require_own_command(incident)
    places = line_up(team, timezone.now(), incident)
    leader = next((each.holder for each in places if each.position.code == COMMANDER), None)
    require_team_available(actor, team, has_commander=leader is not None, incident=incident)
    assert leader

    going = [(each.holder, "holder") for each in places if each.holder]
    going += [(trainee, "trainee") for each in places for trainee in each.trainees]
    coming = Mobilization(
        incident=incident,
        team=team,
        delegation=delegation,
        people=sorted({str(member.person_id) for member, _ in going}),
        unfilled=[each.position.code for each in places if not each.holder],
        **details,
    )
    for member, _ in going:
        _ensure_on_scene(actor, incident, member.person)
    former = Mobilization.objects.current().filter(incident=incident).first()
    _give_command(actor, delegation, incident, leader.person, coming.in_briefing)
    if former:
        _release_team(
            actor, former, f"transferred command to {team}", staying={m.person_id for m, _ in going}
        )
    held = set(staff_of(incident).values_list("person", "position", "capacity"))
    for member, capacity in going:
        if member != leader and (member.person_id, member.position, capacity) not in held:
            fill_position(
                actor, incident, member.position, None, member.person, True, capacity=capacity
            )
    return writing.start(actor, coming, f"{team} has command for {delegation.agency}")


@action
def hand_back(
    *,
    actor: Actor,
    mobilization: Mobilization,
    out_briefing: str,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
) -> Mobilization:
    """Transfer command to someone on scene, release the team, and end its delegation.

    Either the team or whoever delegated authority to it can do this.
    """
    is_delegator = may_sign(actor, mobilization.delegation)
    actor.authorize(VIEW if is_delegator else roles.CHANGE_COMMAND, mobilization)
    writing.ensure_current(mobilization)
    incident, delegation = mobilization.incident, mobilization.delegation
    person = identify_person(actor, person, name, agency or delegation.agency)
    if part := complex_membership(incident):
        _hand_back_complex(actor, mobilization, part, person, out_briefing)
    else:
        _ensure_on_scene(actor, incident, person)
        _give_command(actor, delegation, incident, person, out_briefing)
    mobilization.out_briefing = out_briefing
    _release_team(actor, mobilization, f"transferred command back to {person}", staying={person.id})
    writing.end(actor, delegation, f"{delegation} ended: {mobilization} transferred command back")
    return mobilization


@on_close
def release_team_on_close(actor: Actor, incident: Incident) -> None:
    for each in fetch(lambda i: Mobilization.objects.current().filter(incident=i), incident):
        writing.end(MACS, each, f"{each} released: {incident} closed")


def _hand_back_complex(
    actor: Actor, leaving: Mobilization, part: ComplexIncident, person: Person, briefing: str
) -> None:
    """Transfer command only if this team has it. Another team may have taken over the complex."""
    lock(part.complex)
    for appointment in staff_of(part.complex).filter(person__in=leaving.people):
        stand_down(actor, appointment, f"{leaving} transferred command back")
    if commanders_of(part.complex).filter(person__in=leaving.people).exists():
        if not any(is_on_scene(Board(each), person) for each in with_parts(part.complex)):
            _ensure_on_scene(actor, part.complex, person)
        _give_command(actor, leaving.delegation, part.complex, person, briefing)
        put_in_command(actor, part.incident, list(commanders_of(part.complex)))


def _ensure_on_scene(actor: Actor, incident: Incident, person: Person) -> None:
    if not is_on_scene(Board(incident), person):
        check_in(actor=actor.as_system(), incident=incident, person=person)


def _give_command(
    actor: Actor, delegation: Delegation, incident: Incident, person: Person, briefing: str
) -> None:
    """Transfer command. In a unified command, replace only the delegating agency's commander."""
    commanders = list(commanders_of(incident))
    if not commanders:
        establish_command(actor=actor.as_system(), incident=incident, person=person)
        return
    own = [
        each
        for each in commanders
        if len(commanders) == 1 or each.agency_id == delegation.agency_id
    ]
    if not own:
        raise Conflict(
            f"{delegation.agency} is not part of this unified command.",
            code="not_jurisdictional",
            next_step="Have its commander join the unified command first.",
        )
    if own[0].person_id != person.id:
        relieve_commander(actor, own[0], person, situation=briefing, for_agency=delegation.agency)


def _release_team(actor: Actor, leaving: Mobilization, why: str, staying: Collection[UUID]) -> None:
    incident, people = leaving.incident, set(map(UUID, leaving.people))
    for appointment in staff_of(incident).filter(person__in=people):
        stand_down(actor, appointment, f"{leaving} {why}")
    in_command = set(commanders_of(incident).values_list("person", flat=True))
    for member_check_in in on_scene(incident).filter(person__in=people - set(staying) - in_command):
        release_if_free(actor, member_check_in, f"{leaving} {why}")
    writing.end(actor, leaving, f"{leaving} {why}")
