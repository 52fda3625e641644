from core.problems import Conflict, Invalid, Problem
from core.rules.catalogue import refusal
from incidents.organization.models import Appointment, Position
from incidents.organization.queries import holder_of

SECTION_CHIEFS = {
    Position.OPERATIONS_CHIEF,
    Position.PLANNING_CHIEF,
    Position.LOGISTICS_CHIEF,
    Position.FINANCE_CHIEF,
}


@refusal("An incident has one PIO, unified or not; other agencies supply assistants.")
def one_pio(appointment: Appointment) -> Problem | None:
    is_pio = appointment.position == Position.PUBLIC_INFORMATION_OFFICER
    return _objection_to_second_holder(appointment) if is_pio else None


@refusal("A position has one holder at a time.")
def position_filled(appointment: Appointment) -> Problem | None:
    return _objection_to_second_holder(appointment)


@refusal("Section chiefs have deputies; the command staff have assistants.")
def deputy_not_allowed(appointment: Appointment) -> Problem | None:
    is_deputy = appointment.capacity == Appointment.Capacity.DEPUTY
    if not is_deputy or appointment.position in SECTION_CHIEFS:
        return None
    return Invalid(
        f"The {appointment.get_position_display().lower()} has no deputy.",
        field="capacity",
        next_step="Appoint an assistant.",
    )


def _objection_to_second_holder(appointment: Appointment) -> Problem | None:
    holder = holder_of(appointment.incident, appointment.position)
    if holder is None or appointment.capacity != Appointment.Capacity.HOLDER:
        return None
    return Conflict(
        f"{holder} is the {holder.title.lower()}.",
        field="position",
        next_step="Relieve the holder, or appoint an assistant or a deputy.",
    )
