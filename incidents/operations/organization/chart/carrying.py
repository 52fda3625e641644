"""Giving someone the same position at another incident, after a merge or within a complex."""

from agencies.people.models import Person
from agencies.positions.catalog import COMMANDER, Position
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.organization.chart.actions import fill_position
from incidents.operations.organization.chart.models import Appointment, Element, staff_of
from incidents.operations.organization.chart.rules.refusals import has_deputies

Capacity = Appointment.Capacity


def make_deputy_commander(actor: Actor, incident: Incident, person: Person) -> None:
    """Give a post to someone who was in charge, unless they already command there or deputize."""
    has_post = staff_of(incident).filter(position=COMMANDER, person=person).exists()
    if not (has_post or commanders_of(incident).filter(person=person).exists()):
        fill_position(actor, incident, COMMANDER, None, person, capacity=Capacity.DEPUTY)


def capacity_beneath(position: Position) -> str:
    """Return the capacity of someone who serves under the position's holder."""
    return Capacity.DEPUTY if has_deputies(position) else Capacity.ASSISTANT


def carry_post(
    actor: Actor, post: Appointment, incident: Incident, element: Element | None = None
) -> None:
    """Nobody is relieved. If the position has a holder there, the newcomer serves under them."""
    there = staff_of(incident).filter(position=post.position, is_interim=False)
    there = there.filter(element=element) if element else there
    if there.filter(person=post.person).exists():
        return
    capacity = post.capacity
    if post.is_holder and there.filter(capacity=Capacity.HOLDER).exists():
        capacity = capacity_beneath(post.post)
    details = {"capacity": capacity, "duties_done": post.duties_done}
    fill_position(actor, incident, post.position, element, post.person, **details)
