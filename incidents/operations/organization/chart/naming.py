"""Radio names for elements."""

import re

from agencies.positions.catalog import Level, Position
from incidents.base.incident.kinds import Feature
from incidents.base.incident.models import Incident

SIDES = {"a": "Alpha", "b": "Bravo", "c": "Charlie", "d": "Delta"}


def radio_name(incident: Incident, position: Position, given: str, taken: set[str]) -> str:
    """Return the radio form of the given name.

    If no name is given, return the default name, with a number added if it is already `taken`.
    """
    label = Level(position.level).label.title()
    if given:
        is_bare = position.level in {Level.DIVISION, Level.GROUP, Level.BRANCH}
        return _radio_form(incident, label, given) if is_bare else given
    default = position.element or (position.title if position.level == Level.UNIT else "")
    numbered = (
        f"{default or label} {number}" for number in range(2 if default else 1, len(taken) + 3)
    )
    return next(name for name in [default, *numbered] if name and name.lower() not in taken)


def _radio_form(incident: Incident, label: str, given: str) -> str:
    if re.search(rf"\b({label}|exposure|sector)\b", given, re.IGNORECASE):
        return given
    first, _, distance = given.lower().partition(" ")
    # At a structure fire, a letter means a side of the building. Elsewhere it stays a letter.
    has_sides = incident.traits.has(Feature.BUILDING)
    side = first.title() if first.title() in SIDES.values() else has_sides and SIDES.get(first)
    if label == "Division" and side and not distance:
        return f"Division {side}"
    if label == "Division" and side and distance.isdecimal():
        return f"Exposure {side} {distance}"
    if given.isdecimal() or len(given) == 1:
        return f"{label} {given.upper()}"
    return f"{given[0].upper()}{given[1:]} {label}"
