"""What an element is called on the radio."""

import re

from agencies.positions.catalogue import Level, Position
from incidents.register.models import Incident

SIDES = {"a": "Alpha", "b": "Bravo", "c": "Charlie", "d": "Delta"}


def radio_name(incident: Incident, position: Position, given: str, taken: set[str]) -> str:
    """The name given, as it is spoken; or else the usual one, numbered if that is `taken`."""
    label = Level(position.level).label.title()
    if given:
        is_bare = position.level in {Level.DIVISION, Level.GROUP, Level.BRANCH}
        return _spoken(incident, label, given) if is_bare else given
    usual = position.element or (position.title if position.level == Level.UNIT else "")
    numbered = (f"{usual or label} {number}" for number in range(2 if usual else 1, len(taken) + 3))
    return next(name for name in [usual, *numbered] if name and name.lower() not in taken)


def _spoken(incident: Incident, label: str, given: str) -> str:
    if re.search(rf"\b({label}|exposure|sector)\b", given, re.IGNORECASE):
        return given
    first, _, distance = given.lower().partition(" ")
    # Buildings have sides. On other incidents a letter stays a letter.
    has_sides = incident.kind == Incident.Kind.STRUCTURE_FIRE
    side = first.title() if first.title() in SIDES.values() else has_sides and SIDES.get(first)
    if label == "Division" and side and not distance:
        return f"Division {side}"
    if label == "Division" and side and distance.isdecimal():
        return f"Exposure {side} {distance}"
    if given.isdecimal() or len(given) == 1:
        return f"{label} {given.upper()}"
    return f"{given[0].upper()}{given[1:]} {label}"
