from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import APPOINT
from agencies.people.actions import identify_person
from agencies.people.models import Person
from agencies.people.posts import convening_agency, ends_on_leaving
from areacommand.oversight.models import AreaCommand
from areacommand.staff.agreement import area_commanders
from areacommand.staff.models import AreaAppointment
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from core.journal.work import action
from core.problems import Conflict


@action
def appoint(
    *,
    actor: Actor,
    area_command: AreaCommand,
    position: str,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    **details: Any,
) -> AreaAppointment:
    """Appoint someone to an area command. They can then see its incidents."""
    actor.authorize(APPOINT, area_command)
    writing.ensure_current(area_command)
    person = identify_person(actor, person, name, agency)
    if area_command.appointments.current().filter(position=position, person=person).exists():
        raise Conflict(
            f"{person} already holds that position.", code="already_exists", field="person"
        )
    appointment = AreaAppointment.of(
        person, area_command=area_command, position=position, **details
    )
    title = appointment.get_position_display().lower()
    return writing.start(actor, appointment, f"{person} appointed {title} of {area_command}")


@action
def end_appointment(
    *, actor: Actor, area_appointment: AreaAppointment, reason: str = ""
) -> AreaAppointment:
    """End an appointment, and the permissions that came with it."""
    actor.authorize(APPOINT, area_appointment)
    summary = f"{area_appointment} left {area_appointment.area_command}"
    return writing.end(actor, area_appointment, summary, reason=reason)


@follows_within(AreaCommand, AreaAppointment)
def update_is_unified(area_command: AreaCommand) -> None:
    writing.amend(MACS, area_command, {"is_unified": area_commanders(area_command).count() > 1})


@ends_on_leaving(
    AreaAppointment, agencies=lambda post: convening_agency(post.area_command.convener)
)
def vacate_area_position(appointment: AreaAppointment, reason: str) -> None:
    appointment.is_vacated = True
    writing.end(MACS, appointment, f"{appointment} left {appointment.area_command}", reason=reason)
