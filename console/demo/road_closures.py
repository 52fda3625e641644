"""The roads that the flood and the fire have closed."""

from datetime import timedelta

from django.utils import timezone

from core.access.actor import Actor
from incidents.base.incident.models import Incident
from mac.eoc.closures.actions import close_road, publish_closure


def play(manager: Actor, flood: Incident, fire: Incident) -> None:
    crossing = close_road(
        actor=manager,
        scope=flood,
        street="Low Water Road",
        reason="Willow Creek is over the road.",
        expected_reopening_at=timezone.now() + timedelta(hours=18),
    )
    publish_closure(actor=manager, road_closure=crossing)
    close_road(
        actor=manager,
        scope=fire,
        street="Ridge Road",
        points=["Mill Road", "Low Water Road"],
        reason="Fire is on both sides of the road.",
    )
