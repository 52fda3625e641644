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
from areacommand.delegations.limits import not_in_force
from areacommand.delegations.models import Delegation
from areacommand.delegations.rules import require_within_delegation
from areacommand.mobilization.lineup import line_up
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.rules import require_team_available
from areacommand.mobilization.staffing import appoint_member, people_of_other_teams, stand_down_team
from areacommand.mobilization.succession import is_partner, seat_of
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.prepared import fetch
from core.problems import Forbidden, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.complexes.actions import put_in_command
from incidents.complexes.totals import with_parts
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.actions import add_to_unified_command, begin_command
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of, established_command
from incidents.operations.command.commanders.rules import require_not_in_command
from incidents.operations.command.commanders.seats import responsible_agencies
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.command.complex_parts.queries import time_together
from incidents.operations.command.complex_parts.rules import require_own_command
from incidents.operations.command.transfers.actions import relieve_commander
from incidents.operations.command.transfers.rules import is_on_scene
from incidents.operations.organization.chart.actions import stand_down
from incidents.operations.organization.chart.models import Appointment, staff_of
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.check_ins.releasing import release_if_free


@action
def mobilize(*, actor: Actor, team: Team, delegation: Delegation, **details: Any) -> Mobilization:
    """Put a team in the delegating agency's seat, after it has arrived and been briefed.

    It relieves any team under the same delegation. Its members are checked in and appointed, and an
    alternate fills a position if the primary cannot go. If the team does not take command, its
    commander serves as a deputy.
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
    former = Mobilization.objects.current().filter(delegation=delegation).first()
    # A team cannot be relieved of command by one that does not take it.
    coming.takes_command |= bool(former and seat_of(former))
    if coming.takes_command:
        _give_command(actor, delegation, incident, leader.person, coming.in_briefing)
    else:
        established_command(incident)
    if former:
        _release_team(actor, former, f"was relieved by {team}", staying=coming.person_ids)
    seated = set(commanders_of(incident).values_list("person", flat=True))
    for member, capacity in going:
        if member != leader or leader.person_id not in seated:
            appoint_member(actor, coming, member.position, member.person, capacity)
    role = "has command for" if coming.takes_command else "serves under the command of"
    return writing.start(actor, coming, f"{team} {role} {delegation.agency}")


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
    """Transfer the team's seat to someone on scene, release the team, and end its delegation.

    Either the team or whoever delegated authority to it can do this. If the team does not have
    command, you need not name anyone.
    """
    is_delegator = may_sign(actor, mobilization.delegation)
    actor.authorize(VIEW if is_delegator else roles.CHANGE_COMMAND, mobilization)
    writing.ensure_current(mobilization)
    incident, delegation = mobilization.incident, mobilization.delegation
    # Otherwise one member of a unified command could choose who holds another's seat.
    if not is_delegator and is_partner(actor, mobilization):
        raise Forbidden(f"Only {mobilization} or {delegation.agency} can release the team.")
    why, staying = "was released", set()
    if person or name or seat_of(mobilization):
        person = identify_person(actor, person, name, agency or delegation.agency)
        if not is_delegator:
            _check_team_may_choose(mobilization, person)
        why, staying = f"transferred command back to {person}", {person.id}
        if part := complex_membership(incident):
            _hand_back_complex(actor, mobilization, part, person, out_briefing)
        else:
            _ensure_on_scene(actor, incident, person)
            _give_command(actor, delegation, incident, person, out_briefing)
            for other in _also_commanded(mobilization):
                _give_command(actor, delegation, other, person, out_briefing)
    mobilization.out_briefing = out_briefing
    _release_team(actor, mobilization, why, staying)
    writing.end(actor, delegation, f"{delegation} ended: {mobilization} {why}")
    return mobilization


@on_close
def release_team_on_close(actor: Actor, incident: Incident) -> None:
    for each in fetch(lambda i: Mobilization.objects.current().filter(incident=i), incident):
        writing.end(MACS, each, f"{each} released: {incident} closed")


def _check_team_may_choose(leaving: Mobilization, person: Person) -> None:
    """A team cannot keep command without its delegation, or give away a seat that it never had."""
    agency = leaving.delegation.agency
    if person.id in leaving.person_ids and person.agency != agency:
        raise Forbidden(f"{person} is on the team, which is leaving.", field="person")
    has_command = commanders_of(leaving.incident).filter(person=person).exists()
    if not (has_command or leaving.takes_command or seat_of(leaving)):
        raise Forbidden(f"{agency} kept command, so it chooses who has it.", field="person")


def _hand_back_complex(
    actor: Actor, leaving: Mobilization, part: ComplexIncident, person: Person, briefing: str
) -> None:
    """Transfer command only if this team has it. Another team may have taken over the complex."""
    lock(part.complex)
    for appointment in staff_of(part.complex).filter(person__in=leaving.people):
        stand_down(actor, appointment, f"{leaving} transferred command back")
    if commanders_of(part.complex).filter(person__in=leaving.people).exists():
        _ensure_on_scene(actor, part.complex, person)
        _give_command(actor, leaving.delegation, part.complex, person, briefing)
        put_in_command(actor, part.incident, list(commanders_of(part.complex)))


def _also_commanded(mobilization: Mobilization) -> list[Incident]:
    """Return the incidents that left the team's complex, and kept the team in command."""
    seats = Commander.objects.current().filter(person__in=mobilization.people)
    in_complexes = ComplexIncident.objects.current().values("incident")
    others = Incident.objects.filter(id__in=seats.values("incident")).exclude(id__in=in_complexes)
    found = [each for each in others if each in time_together(mobilization.incident)]
    lock(*found)
    return found


def _ensure_on_scene(actor: Actor, incident: Incident, person: Person) -> None:
    if not any(is_on_scene(Board(each), person) for each in with_parts(incident)):
        check_in(actor=actor.as_system(), incident=incident, person=person)


def _give_command(
    actor: Actor, delegation: Delegation, incident: Incident, person: Person, briefing: str
) -> None:
    """Put a person in the delegating agency's seat. Other responsible agencies keep theirs."""
    commanders, agency = list(commanders_of(incident)), delegation.agency
    own = next((each for each in commanders if each.agency_id == agency.id), None)
    if not own and len(commanders) == 1:
        sole = commanders[0]
        if sole.person_id == person.id or sole.agency not in responsible_agencies(incident):
            own = sole
    if own and own.person_id == person.id and own.agency_id == agency.id:
        return
    require_not_in_command(incident, person, except_as=own)
    if own:
        relieve_commander(actor, own, person, situation=briefing, for_agency=agency)
    elif commanders:
        add_to_unified_command(actor, commanders[0].command, person, agency)
    else:
        begin_command(actor, incident, person, for_agency=agency)


def _release_team(actor: Actor, leaving: Mobilization, why: str, staying: Collection[UUID]) -> None:
    incident, people = leaving.incident, leaving.person_ids - people_of_other_teams(leaving)
    stand_down_team(actor, leaving, why)
    in_command = set(commanders_of(incident).values_list("person", flat=True))
    # Members who were working in the field stayed with their incident when it joined a complex.
    parts = [each.incident for each in parts_of(incident)]
    lock(*parts)
    for post in Appointment.objects.current().filter(incident__in=parts, person__in=people):
        stand_down(actor, post, f"{leaving} {why}")
    for place in [incident, *parts]:
        for stay in on_scene(place).filter(person__in=people - set(staying) - in_command):
            release_if_free(actor, stay, f"{leaving} {why}")
    writing.end(actor, leaving, f"{leaving} {why}")
