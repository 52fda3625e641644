"""Which roads are closed: for staff, for the public and for routing."""

from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet

from core.access.policy import Viewer
from core.geometry import GeoJSON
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
    for id, started_at, shown in approved.values_list("id", "started_at", "published"):
        expected = shown.pop("expected_reopening_at")
        expected_at = datetime.fromisoformat(expected) if expected else None
        closures.append(
            PublicClosure(id, expected_reopening_at=expected_at, started_at=started_at, **shown)
        )
    return sorted(closures, key=lambda each: (each.name, each.id))
