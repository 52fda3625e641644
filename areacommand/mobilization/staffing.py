"""Putting a team's members in their positions, and standing them down."""

from collections.abc import Collection
from uuid import UUID

from agencies.people.models import Person
from agencies.positions.catalog import COMMANDER, POSITIONS, Level
from areacommand.mobilization.models import Mobilization, mobilizations_at
from core.access.actor import Actor
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.organization.chart.actions import fill_position, stand_down
from incidents.operations.organization.chart.models import Appointment, staff_of

Capacity = Appointment.Capacity


def appoint_member(
    actor: Actor, coming: Mobilization, position: str, person: Person, capacity: str
) -> None:
    """Appoint a member of a team, who relieves the holder unless that is a partner's appointee.

    A unified command has one chief for each section, so the member then serves under that holder.
    """
    incident = coming.incident
    posts = list(staff_of(incident).filter(position=position))
    holder = next((each for each in posts if each.is_holder and each.person != person), None)
    if capacity == Capacity.HOLDER and (
        position == COMMANDER or (holder and _is_partners(holder, coming))
    ):
        has_deputies = position == COMMANDER or POSITIONS[position].level == Level.SECTION
        capacity = Capacity.DEPUTY if has_deputies else Capacity.ASSISTANT
    if not any(each.person == person and each.capacity == capacity for each in posts):
        fill_position(actor, incident, position, None, person, True, capacity=capacity)


def stand_down_team(actor: Actor, leaving: Mobilization, why: str) -> None:
    """End a team's appointments. Another team's member who served under one takes the position."""
    incident, remaining = leaving.incident, people_of_other_teams(leaving)
    for post in staff_of(incident).filter(person__in=leaving.person_ids - remaining):
        stand_down(actor, post, f"{leaving} {why}")
        if post.is_holder and (second := _second_to(post, remaining)):
            fill_position(actor, incident, post.position, post.element, second.person)


def people_of_other_teams(mobilization: Mobilization) -> set[UUID]:
    agency_id = mobilization.delegation.agency_id
    return {
        person_id
        for each in mobilizations_at(mobilization.incident)
        if each.delegation.agency_id != agency_id
        for person_id in each.person_ids
    }


def _is_partners(holder: Appointment, coming: Mobilization) -> bool:
    if holder.is_interim:
        return False
    partners = commanders_of(coming.incident).exclude(agency=coming.delegation.agency_id)
    return (
        holder.person_id in people_of_other_teams(coming)
        or partners.filter(agency=holder.agency_id).exists()
    )


def _second_to(post: Appointment, among: Collection[UUID]) -> Appointment | None:
    return (
        staff_of(post.incident)
        .filter(position=post.position, element=post.element, person__in=among)
        .exclude(capacity=Capacity.TRAINEE)
        .first()
    )
