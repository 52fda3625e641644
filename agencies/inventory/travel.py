"""How far units are from where they are needed. Alarms, move-ups and allocation all ask here."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING, Protocol

from core.geometry import distance_km

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A latitude and a longitude.
Point = tuple[float, float]
UNKNOWN_POINT = (nan, nan)
# The travel time to assume when the location of the unit or the incident is unknown.
UNKNOWN_MINUTES = 120
MAX_TRAVEL_MINUTES = 7 * 24 * 60


@dataclass(frozen=True)
class Pace:
    km_per_hour: int
    minutes_to_start: int


BY_ROAD = Pace(60, 15)
PACES = {
    "helicopter": Pace(200, 15),
    "air_tanker": Pace(400, 20),
    "dozer": Pace(45, 30),
    "boat": Pace(25, 15),
}


def pace_of(kind: str) -> Pace:
    return PACES.get(kind, BY_ROAD)


class Located(Protocol):
    @property
    def latitude(self) -> float | None: ...
    @property
    def longitude(self) -> float | None: ...


def point_of(place: Located) -> Point:
    if place.latitude is None or place.longitude is None:
        return UNKNOWN_POINT
    return place.latitude, place.longitude


@dataclass(frozen=True)
class Trips:
    """Each table has a row for each destination and a column for each origin."""

    # Not a number where either end is unknown.
    km: "NDArray[np.float64]"
    minutes: "NDArray[np.int64]"


def estimate_trips(kind: str, origins: Sequence[Point], destinations: Sequence[Point]) -> Trips:
    """Estimate trips along straight lines, at a speed that is reduced to allow for curves."""
    import numpy as np

    starts, ends = (np.array(each, float).reshape(-1, 2) for each in (origins, destinations))
    km = distance_km(ends[:, :1], ends[:, 1:], starts[:, 0], starts[:, 1])
    pace = pace_of(kind)
    minutes = np.ceil(km * 60 / pace.km_per_hour) + pace.minutes_to_start
    return Trips(km, np.nan_to_num(minutes, nan=UNKNOWN_MINUTES).astype(np.int64))
