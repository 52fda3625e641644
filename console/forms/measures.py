"""What a number or a time field measures, which decides what may be typed into it."""

import re

# Each unit is one that numbers.js reads. A field's name says which it is in.
UNITS = {
    "dollars": "unit_day|person_day|amount|cost",
    "hourly_rate": "unit_hour|person_hour|overtime_hour",
    "share": "parts|weights",
    "percent": "percent",
    "acres": "acres",
    "psi": "psi",
    "feet": "feet",
    "nautical_miles": "nautical_miles",
    "miles": "miles",
    "latitude": "latitude",
    "longitude": "longitude",
    "minutes": "minutes",
    "hours": "hours",
    "days": "days",
}
# The times that end a span, each with the time that starts it.
SPAN_STARTS = {"ends_at": "starts_at", "expires_at": "effective_at", "arrives_at": "release_at"}


def unit_of(name: str, label: str) -> str:
    found = (unit for unit, words in UNITS.items() if re.search(f"(^|_)({words})(_|$)", name))
    # A board's columns are named by its managers.
    return next(found, "dollars" if "$" in label else "count")
