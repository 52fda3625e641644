"""Estimates travel time from straight-line distance, at a speed reduced to allow for curves."""

from dataclasses import dataclass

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
