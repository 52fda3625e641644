from agencies.people.models import Person
from agencies.positions.models import Qualification
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows, follows_within, revisit
from core.prepared import fetch
from incidents.command.models import Commander
from incidents.organization.actions import fill, stand_down
from incidents.organization.models import STAGING, Appointment
from incidents.organization.queries import elements_of, holder_of, staff_of
from incidents.register.closing import on_close
from incidents.register.models import Incident
from incidents.resources.crews import has_aboard, officer_of
from incidents.resources.models import CheckIn
from incidents.resources.queries import on_scene


@follows_within(Incident, CheckIn)
def staff_staging(incident: Incident) -> None:
    """Make the first officer to arrive at a staging area its interim manager.

    They hold the position until someone else is appointed or they leave.
    """
    for area in fetch(lambda i: elements_of(i).filter(position=STAGING), incident):
        manager = holder_of(incident, STAGING, area)
        if manager and not manager.is_interim:
            continue
        waiting = list(on_scene(incident).filter(element=area).order_by("status_since"))
        if manager:
            if any(has_aboard(unit, manager.person) for unit in waiting):
                continue
            stand_down(MACS, manager, f"left {area}")
        officer = next(filter(None, (officer_of(MACS, unit) for unit in waiting)), None)
        if officer and not area.appointments.current().filter(person=officer).exists():
            fill(MACS, incident, STAGING, area, officer, is_interim=True)


@follows(CheckIn)
def end_positions_on_release(stay: CheckIn) -> None:
    if stay.status != CheckIn.Status.RELEASED or not stay.checked_in_at:
        return
    crew_ids = [each["person"] for each in stay.crew if each["person"]]
    held = staff_of(stay.incident).filter(person__in=crew_ids, created_at__lt=stay.updated_at)
    for appointment in held:
        if not any(has_aboard(unit, appointment.person) for unit in on_scene(stay.incident)):
            stand_down(MACS, appointment, f"{stay} released")


@follows(Qualification)
def recheck_holders(qualification: Qualification) -> None:
    _revisit_positions(agency=qualification.agency_id)


@follows(Person)
def recheck_grade(person: Person) -> None:
    if person.revision > 1:
        _revisit_positions(person=person.id)


def _revisit_positions(**filters: object) -> None:
    for model in (Appointment, Commander):
        for appointment in model.objects.current().filter(**filters).order_by("incident"):
            revisit(appointment)


@on_close
def end_organization(actor: Actor, incident: Incident) -> None:
    for appointment in fetch(staff_of, incident):
        stand_down(actor, appointment, "incident closed")
    for element in fetch(elements_of, incident):
        writing.end(actor, element, f"{element} closed with the incident")
