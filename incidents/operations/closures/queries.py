"""Which roads are closed: for staff, for the public and for routing."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from uuid import UUID

from django.db.models import QuerySet

from agencies.inventory.travel import Point, RoutedTrips, point_of, route_trips
from core.access.policy import Viewer
from core.geometry import GeoJSON
from incidents.base.incident.models import Incident
from incidents.operations.closures.models import RoadClosure


@dataclass(frozen=True)
class PublicClosure:
    id: UUID
    name: str
    reason: str
    expected_reopening_at: datetime | None
    geometry: GeoJSON
    started_at: datetime


def current_closures(viewer: Viewer) -> QuerySet[RoadClosure]:
    """Return the closures in effect that the viewer may see, including those of exercises."""
    return viewer.visible(RoadClosure.objects.filter(ended_at=None)).order_by("name", "id")


def public_closures(*, exercise: bool = False) -> list[PublicClosure]:
    """Return the closures in effect that are approved for the public, as they were approved."""
    approved = RoadClosure.objects.filter(
        ended_at=None, is_exercise=exercise, published_at__isnull=False
    )
    closures = []
    for id, started_at, published in approved.values_list("id", "started_at", "published"):
        shown = dict(published or {})
        expected = shown.pop("expected_reopening_at")
        expected_at = datetime.fromisoformat(expected) if expected else None
        closures.append(
            PublicClosure(id, expected_reopening_at=expected_at, started_at=started_at, **shown)
        )
    return sorted(closures, key=lambda each: (each.name, each.id))


def closed_lines(*, exercise: bool) -> list[GeoJSON]:
    """Return what routes must avoid. An exercise obeys the real closures too.

    A restricted incident's closure counts, because the road is really closed. Only its line is
    read, so a route never says whose closure it is or why.
    """
    closures = RoadClosure.objects.filter(ended_at=None, is_exercise__in={False, exercise})
    return list(closures.order_by("id").values_list("geometry", flat=True))


def trips_to(incidents: Sequence[Incident], kind: str, origins: Sequence[Point]) -> RoutedTrips:
    """Return the trips from each origin, with a row for each incident."""
    import numpy as np

    tables = []
    row_of: dict[UUID, int] = {}
    for exercise in {each.is_exercise for each in incidents}:
        alike = {each.id: point_of(each) for each in incidents if each.is_exercise == exercise}
        row_of |= {id: row for row, id in enumerate(alike, start=len(row_of))}
        closures = partial(closed_lines, exercise=exercise)
        tables.append(route_trips(kind, origins, list(alike.values()), closures))
    rows = [row_of[each.id] for each in incidents]
    return RoutedTrips(
        np.vstack([each.km for each in tables])[rows],
        np.vstack([each.minutes for each in tables])[rows],
        np.vstack([each.basis for each in tables])[rows],
        any(each.used_streets for each in tables),
    )
