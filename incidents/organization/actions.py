from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import APPOINT
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents.organization import rules
from incidents.organization.models import Appointment
from incidents.organization.queries import holder_of, staff_of
from incidents.register.models import Incident
from incidents.register.rules import incident_closed


@action
def appoint(
    *,
    actor: Actor,
    incident: Incident,
    position: str,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    relieve_holder: bool = False,
    **details: Any,
) -> Appointment:
    """Appoint someone to a position. Its rights are theirs at once."""
    actor.authorize(APPOINT, incident)
    incident_closed(incident)
    person = identify_person(actor, person, name, agency or incident.agency)
    appointment = Appointment.of(person, incident=incident, position=position, **details)
    rules.deputy_not_allowed(appointment)
    if held := staff_of(incident).filter(position=position, person=person).first():
        if held.capacity == appointment.capacity:
            raise Conflict(f"{person} has that position.", code="already_exists", field="person")
        stand_down(actor, held, "moved within the position")
    takes_over = relieve_holder and appointment.capacity == Appointment.Capacity.HOLDER
    if takes_over and (holder := holder_of(incident, position)):
        stand_down(actor, holder, f"relieved by {person}")
    rules.one_pio(appointment)
    rules.position_filled(appointment)
    return writing.start(actor, appointment, f"{person} appointed {appointment.title.lower()}")


@action
def end_appointment(*, actor: Actor, appointment: Appointment, reason: str = "") -> Appointment:
    """End an appointment, and the rights that came with it."""
    actor.authorize(APPOINT, appointment)
    return stand_down(actor, appointment, reason)


def stand_down(actor: Actor, appointment: Appointment, reason: str) -> Appointment:
    summary = f"{appointment} is no longer {appointment.title.lower()}"
    return writing.end(actor, appointment, summary, reason=reason)
