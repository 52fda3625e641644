"""What a report's facts are made of."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from core.geometry import GeoJSON, as_shape, simplified
from incidents.base.incident.models import Incident
from mac.eoc.staffing.models import Eoc

# One line of a report. Each has an `id`, and an `incident` if it came from one.
Item = dict[str, Any]
# The items of each section.
Facts = dict[str, list[Item]]

# A report follows on from one that is at most this old. After that, it is about a new event.
SAME_EVENT_WITHIN = timedelta(days=7)
# An incident's notices, closures and log can still matter this long after it closes.
CLOSED_MATTERS_FOR = timedelta(days=30)
# A printed map is about this many points across.
MAP_DETAIL = 400


@dataclass(frozen=True)
class Brief:
    """What one report is to cover. Neither set of incidents has a restricted one."""

    eoc: Eoc
    is_exercise: bool
    # News is what happened after this.
    since: datetime
    # The incidents that the report lists.
    listed: QuerySet[Incident]
    # These and others that closed lately.
    recent: QuerySet[Incident]

    @property
    def includes_own_records(self) -> bool:
        """Whether the report has the EOC's own boards, and its actual requests with no incident.

        An exercise's report has them only if the EOC has nothing but an exercise going on.
        """
        return not self.is_exercise or self.eoc.is_exercising()


def outline(geometry: GeoJSON) -> GeoJSON:
    """Return a shape with only the detail that a printed map can show."""
    west, south, east, north = as_shape(geometry).bounds
    return simplified(geometry, max(east - west, north - south) / MAP_DETAIL)


def point_of(place: Any) -> list[float] | None:
    is_located = place.latitude is not None and place.longitude is not None
    return [place.longitude, place.latitude] if is_located else None
