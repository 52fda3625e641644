from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db.models import Q

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.complexes.access import FORM_COMPLEX
from incidents.operations.command.commanders.actions import (
    add_commander,
    remove_commander,
    vacate_command,
)
from incidents.operations.command.commanders.continuing import continue_in_command
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import (
    command_of,
    commanders_of,
    established_command,
)
from incidents.operations.command.commanders.seats import agency_represented
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.chart.actions import close_element, fill_position
from incidents.operations.organization.chart.carrying import capacity_beneath
from incidents.operations.organization.chart.elements import add_element
from incidents.operations.organization.chart.models import elements_of, holder_of

LEADERS = {"branch": "branch_director", "division": "division_supervisor"}
INHERITED = ["kind", "discipline", "nature", "time_zone", "origin", "latitude", "longitude"]
INHERITED += ["default_jurisdiction"]


@action
def form_complex(
    *,
    actor: Actor,
    incident: Incident,
    name: str,
    incidents: Sequence[Incident] = (),
    level: str = "branch",
) -> Incident:
    """Open a complex under this incident's commanders, containing it and the other incidents."""
    lock(incident, *incidents)
    actor.authorize(FORM_COMPLEX, incident)
    established_command(incident)
    inherited = {field: getattr(incident, field) for field in INHERITED}
    # An incident's commander may form a complex, even if they are not from the lead agency.
    complex_ = open_incident(
        actor=actor.as_system(),
        agency=incident.agency,
        name=name,
        **inherited,
    )
    commanders = list(commanders_of(incident))
    put_in_command(actor, complex_, commanders)
    for commander in commanders if len(commanders) > 1 else ():
        mark_present(actor, complex_, commander.agency, role=Participation.Role.JURISDICTIONAL)
    for each in dict.fromkeys([incident, *incidents]):
        _add_incident(actor, complex_, each, level)
    return complex_


@action
def add_to_complex(
    *, actor: Actor, complex: Incident, incident: Incident, level: str = "branch", **details: Any
) -> ComplexIncident:
    """Add an incident to a complex. Its commander becomes the leader of its branch or division.

    An agency that shares its command, or has a team in it, keeps a seat in the complex's.
    """
    lock(complex, incident)
    actor.authorize(FORM_COMPLEX, complex)
    require_open(complex)
    established_command(complex)
    return _add_incident(actor, complex, incident, level, **details)


@action
def split_out(
    *,
    actor: Actor,
    complex_incident: ComplexIncident,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    reason: str = "",
) -> ComplexIncident:
    """Remove an incident from a complex and give it its own command again.

    The commander is the person named, or by default the leader of its branch or division. If
    its command was unified when it joined, the other agencies keep their seats.
    """
    part = complex_incident
    lock(part, part.complex)
    actor.authorize(FORM_COMPLEX, part)
    if person or name:
        person = identify_person(actor, person, name, agency or part.incident.agency)
    elif leader := holder_of(part.complex, part.element.position, part.element):
        person = leader.person
    seats = _seats_on_leaving(part, person) if person else []
    leave_complex(actor, part, reason)
    if seats:
        put_in_command(actor, part.incident, seats)
    return part


def leave_complex(actor: Actor, part: ComplexIncident, reason: str) -> None:
    lock(part, part.element)
    writing.end(actor, part, f"{part.incident} is no longer in {part.complex}", reason=reason)
    if not part.element.ended_at:
        close_element(actor, part.element, f"{part.incident} left the complex")


def put_in_command(actor: Actor, incident: Incident, like: Sequence[Commander]) -> None:
    """Replace an incident's commanders with the given people, all at the same instant."""
    wanted = {(each.person_id, each.agency_id): each for each in like}
    seated = list(commanders_of(incident))
    latest = max((each.started_at for each in seated), default=None)
    actor = replace(actor, occurred_at=actor.now(not_before=latest))
    if not like:
        for commander in seated:
            vacate_command(actor, commander, "the complex has no commander")
        return
    command = command_of(incident)
    if command is None:
        command = Command(
            incident=incident, radio_name=f"{incident} Command", started_at=actor.now()
        )
        writing.save(actor, command, "established", f"{command} established")
    for commander in seated:
        if not wanted.pop((commander.person_id, commander.agency_id), None):
            remove_commander(actor, commander, "command changed with the complex")
    for each in wanted.values():
        add_commander(actor, command, each.person, f"{each} has command", agency_id=each.agency_id)
    writing.amend(actor, command, {"is_unified": len(like) > 1})


def _add_incident(
    actor: Actor, complex_: Incident, incident: Incident, level: str, **details: Any
) -> ComplexIncident:
    actor.authorize(FORM_COMPLEX, incident)
    require_open(incident)
    _ensure_can_join(complex_, incident)
    former = list(commanders_of(incident))
    for each in former:
        if len(former) > 1 or each.agency_id != each.person.agency_id:
            continue_in_command(actor, complex_, each)
    commanders = list(commanders_of(complex_))
    name = incident.name[:80]
    if elements_of(complex_).filter(name__folded_contains=name).exists():
        name = f"{name} {incident.number}"
    element = add_element(actor, complex_, LEADERS[level], name, location=incident.location)
    seated = {each.person_id for each in commanders}
    leaders = [each.person for each in former if each.person_id not in seated]
    for person in leaders:
        capacity = "holder" if person == leaders[0] else capacity_beneath(element.post)
        fill_position(actor, complex_, element.position, element, person, capacity=capacity)
    part = ComplexIncident(incident=incident, complex=complex_, element=element, **details)
    writing.start(actor, part, f"{incident} is part of {complex_}")
    put_in_command(actor, incident, commanders)
    return part


def _seats_on_leaving(part: ComplexIncident, person: Person) -> list[Commander]:
    """Return this person's seat, and those of the agencies that shared command before it joined."""
    incident, joined = part.incident, part.created_at
    own = Commander.of(person, agency_id=agency_represented(incident, person).id)
    on_joining = Commander.objects.filter(
        Q(ended_at=None) | Q(updated_at__gte=joined), incident=incident, created_at__lt=joined
    )
    agencies = set(on_joining.values_list("agency", flat=True))
    partners = agencies - {own.agency_id} if own.agency_id in agencies else set()
    return [own, *commanders_of(incident).filter(agency__in=partners).exclude(person=person)]


def _ensure_can_join(complex_: Incident, incident: Incident) -> None:
    if incident == complex_:
        raise Invalid("Choose another incident.", field="incident")
    if part := complex_membership(incident):
        raise Conflict(
            f"{incident} is already in a complex.",
            code="one_area_command",
            field="incident",
            next_step="Split it out of that complex first.",
            about=str(part.ref),
        )
    if complex_membership(complex_) or parts_of(incident).exists():
        why = "A complex cannot be part of another."
    elif incident.is_restricted or complex_.is_restricted:
        why = "A restricted incident cannot be in a complex."
    elif incident.is_exercise != complex_.is_exercise:
        why = "An exercise and a real incident cannot be in the same complex."
    else:
        return
    raise Conflict(why, code="cannot_combine", field="incident")
