"""Giving someone the same position at another incident, after a merge or within a complex."""

from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.organization.chart.actions import fill_position
from incidents.operations.organization.chart.models import Appointment, Element, staff_of
from incidents.operations.organization.chart.rules.refusals import has_deputies

Capacity = Appointment.Capacity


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
        capacity = Capacity.DEPUTY if has_deputies(post.post) else Capacity.ASSISTANT
    details = {"capacity": capacity, "duties_done": post.duties_done}
    fill_position(actor, incident, post.position, element, post.person, **details)
