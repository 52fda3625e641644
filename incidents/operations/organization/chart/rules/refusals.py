from collections.abc import Iterable

from agencies.positions.catalog import COMMANDER, DEPTHS, Level, Position
from core.problems import Conflict, Invalid, Problem
from core.rules.catalog import refusal
from incidents.operations.organization.chart.models import BASE, Appointment, Element, holder_of
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


@refusal(
    "An incident has one PIO, even under unified command. Other agencies provide assistants.",
    code="one_pio",
)
def require_one_pio(appointment: Appointment) -> Problem | None:
    is_pio = appointment.position == "public_information_officer"
    return _second_holder_conflict(appointment) if is_pio else None


@refusal("A position has one holder at a time.", code="position_filled")
def require_vacant_position(appointment: Appointment) -> Problem | None:
    return _second_holder_conflict(appointment)


@refusal(
    "Only the commander, section chiefs and branch directors can have deputies. Other positions "
    "have assistants.",
    code="deputy_not_allowed",
)
def require_deputy_allowed(appointment: Appointment) -> Problem | None:
    post = appointment.post
    if has_deputies(post) or appointment.capacity != Appointment.Capacity.DEPUTY:
        return None
    return Invalid(
        f"The {post.title.lower()} cannot have a deputy.",
        field="capacity",
        next_step="Appoint an assistant.",
    )


@refusal(
    "An element must report to a higher level, and may skip levels. A division and a group never "
    "report to each other, and there are no reporting loops.",
    code="invalid_parent",
)
def require_valid_parent(element: Element, parent: Element | None) -> Problem | None:
    if parent is None:
        return None
    if parent.incident_id != element.incident_id or parent.ended_at:
        return Conflict(f"{parent} is not currently part of this organization.", field="parent")
    if DEPTHS[parent.level] < DEPTHS[element.level]:
        return None
    lower, upper = (each.get_level_display().lower() for each in (element, parent))
    return Conflict(
        f"A {lower} cannot report to a {upper}.",
        field="parent",
        next_step="Choose an element at a higher level.",
    )


@refusal(
    "An incident has one base, and any number of camps, staging areas and helibases.",
    code="one_base",
)
def require_one_base(element: Element, others: Iterable[Element]) -> Problem | None:
    bases = [each for each in others if each.position == BASE]
    if element.position != BASE or not bases:
        return None
    return Conflict(
        f"{bases[0]} is already the base.", field="position", next_step="Set up a camp."
    )


@refusal(
    "A strike team has units of the same kind and type, a leader and a common channel.",
    code="strike_team_mixed",
)
def require_valid_strike_team(
    team: Element | None, joining: Iterable[CheckIn], *, has_leader: bool = True
) -> Problem | None:
    if team is None or team.level != Level.STRIKE_TEAM:
        return None
    members = {each.id: each for each in [*team.check_ins.filter(COMMITTED), *joining]}
    if len({(each.kind, each.type) for each in members.values()}) > 1:
        return Conflict(
            f"The units of {team} must be the same kind and type.",
            next_step="Use a task force for mixed resources.",
        )
    if team.channel is None:
        return Conflict(f"{team} needs a common channel.", field="channel_name")
    return None if has_leader else Conflict(f"{team} needs a leader.", field="leader_name")


def has_deputies(post: Position) -> bool:
    return post.code == COMMANDER or post.level in {Level.SECTION, Level.BRANCH}


def _second_holder_conflict(appointment: Appointment) -> Problem | None:
    holder = holder_of(appointment.incident, appointment.position, appointment.element)
    if holder is None or not appointment.is_holder:
        return None
    return Conflict(
        f"{holder} is already the {holder.title.lower()}.",
        field="position",
        next_step="Relieve the current holder, or appoint an assistant or a deputy.",
    )
