"""Gives a record the coordinates of its `location`, when nobody has given it any."""

from collections.abc import Mapping
from typing import Any, Protocol

from agencies.places.gazetteer import meters_between
from agencies.places.search import locate_place

# A pin is rounded to about a meter.
SAME_PIN_METERS = 3


class Pinned(Protocol):
    @property
    def location(self) -> str: ...
    @property
    def latitude(self) -> float | None: ...
    @property
    def longitude(self) -> float | None: ...


def pin_for(values: Mapping[str, Any], record: Pinned | None = None) -> dict[str, float | None]:
    """Return the coordinates that go with new values, for a new record or for an existing one.

    A pin that came from the old address follows the new one. One that was placed by hand stays.
    """
    location = values.get("location")
    if record is None:
        is_given = values.get("latitude") is not None or values.get("longitude") is not None
    else:
        is_given = "latitude" in values or "longitude" in values or location == record.location
    if is_given or not location:
        return {}
    if record and record.latitude is not None and record.longitude is not None:
        old, pin = locate_place(record.location), (record.latitude, record.longitude)
        if not old or meters_between(pin, (old.latitude, old.longitude)) > SAME_PIN_METERS:
            return {}
    if place := locate_place(location):
        return {"latitude": place.latitude, "longitude": place.longitude}
    # Words that were only added, such as "rear of", describe the same place.
    is_elsewhere = record is not None and record.location not in location
    return {"latitude": None, "longitude": None} if is_elsewhere else {}
