"""The estimate of travel time: a straight line, at a speed that allows for the bends."""

from dataclasses import dataclass

# Where the place of either end is not known.
UNKNOWN_MINUTES = 120
LONGEST_MINUTES = 7 * 24 * 60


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
