"""How far units are from where they are needed. Alarms, move-ups and allocation all ask here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from math import nan
from typing import TYPE_CHECKING, Protocol

from agencies.streets.derived import Derived
from core.geometry import GeoJSON, distance_km

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from agencies.roads.routing import Router

# A latitude and a longitude.
Point = tuple[float, float]
UNKNOWN_POINT = (nan, nan)
# The travel time to assume when the location of the unit or the incident is unknown.
UNKNOWN_MINUTES = 120
KM_PER_MILE = 1.609344
# A unit that is cut off is ranked as if it were this much farther away.
CUT_OFF_MINUTES = 48 * 60
MAX_TRAVEL_MINUTES = 7 * 24 * 60


@dataclass(frozen=True)
class Pace:
    km_per_hour: int
    minutes_to_start: int
    uses_roads: bool = True


BY_ROAD = Pace(60, 15)
PACES = {
    "helicopter": Pace(200, 15, uses_roads=False),
    "air_tanker": Pace(400, 20, uses_roads=False),
    "dozer": Pace(45, 30),
    "boat": Pace(25, 15, uses_roads=False),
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


class Basis(IntEnum):
    """What a travel time rests on."""

    ESTIMATE = 0
    ROAD = 1
    # No open road leads there. The time is the estimate, and holds only if a way is found.
    CUT_OFF = 2


@dataclass(frozen=True)
class Trips:
    """Each table has a row for each destination and a column for each origin."""

    # Not a number where either end is unknown.
    km: "NDArray[np.float64]"
    minutes: "NDArray[np.int64]"


@dataclass(frozen=True)
class RoutedTrips(Trips):
    basis: "NDArray[np.int8]"
    # Whether there were streets to look at. If so, an estimate means that they do not cover a trip.
    used_streets: bool


def estimate_trips(kind: str, origins: Sequence[Point], destinations: Sequence[Point]) -> Trips:
    """Estimate trips along straight lines, at a speed that is reduced to allow for curves."""
    import numpy as np

    starts, ends = (np.array(each, float).reshape(-1, 2) for each in (origins, destinations))
    km = distance_km(ends[:, :1], ends[:, 1:], starts[:, 0], starts[:, 1])
    pace = pace_of(kind)
    minutes = np.ceil(km * 60 / pace.km_per_hour) + pace.minutes_to_start
    return Trips(km, np.nan_to_num(minutes, nan=UNKNOWN_MINUTES).astype(np.int64))


def _make_router() -> "Router":
    # SciPy takes a while to import, and an installation with no streets never needs it.
    from agencies.roads.routing import Router

    return Router()


current_router = Derived(_make_router)


def route_trips(
    kind: str,
    origins: Sequence[Point],
    destinations: Sequence[Point],
    closures: Callable[[], Sequence[GeoJSON]],
) -> RoutedTrips:
    """Find trips by road, around the closures. Any that the streets do not cover is estimated."""
    import numpy as np

    trips, pace = estimate_trips(kind, origins, destinations), pace_of(kind)
    basis = np.full(trips.km.shape, Basis.ESTIMATE, np.int8)
    router = current_router() if pace.uses_roads and not np.isnan(trips.km).all() else None
    if router:
        drives = router.drives(np.array(origins), np.array(destinations), closures())
        is_routed = np.isfinite(drives.meters)
        slowness = BY_ROAD.km_per_hour / pace.km_per_hour
        minutes = np.ceil(drives.seconds * (slowness / 60)) + pace.minutes_to_start
        np.copyto(trips.km, drives.meters / 1000, where=is_routed)
        np.copyto(trips.minutes, np.nan_to_num(minutes).astype(np.int64), where=is_routed)
        basis[is_routed], basis[drives.is_cut_off] = Basis.ROAD, Basis.CUT_OFF
    return RoutedTrips(trips.km, trips.minutes, basis, used_streets=router is not None)


def miles_text(km: float) -> str:
    """Tenths of a mile matter only on a short trip."""
    miles = km / KM_PER_MILE
    number = f"{miles:.1f}".removesuffix(".0") if miles < 10 else f"{miles:,.0f}"
    return f"{number} {'mile' if number == '1' else 'miles'}"
