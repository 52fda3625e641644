"""Finds radio channel and airspace conflicts between the incidents of one area command."""

import re
from collections.abc import Iterator
from itertools import combinations

from areacommand.oversight.models import AreaCommand
from core.folding import fold_text
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel


def conflicts_in(area_command: AreaCommand) -> Iterator[str]:
    incidents = area_command.open_incidents().filter(is_restricted=False)
    order = ["incident__number", "created_at"]
    tactical = Channel.objects.filter(incident__in=incidents, purpose=Channel.Purpose.TACTICAL)
    for one, other in combinations(tactical.select_related("incident").order_by(*order), 2):
        if one.incident_id != other.incident_id and _is_same_channel(one, other):
            named = one.name if one.name == other.name else f"{one} ({other})"
            yield f"{one.incident} and {other.incident} both use {named}"
    closed = FlightRestriction.objects.current().filter(incident__in=incidents)
    for first, second in combinations(closed.select_related("incident").order_by(*order), 2):
        if first.incident_id != second.incident_id and first.overlaps(second):
            yield f"The flight restrictions of {first.incident} and {second.incident} overlap"


def _is_same_channel(one: Channel, other: Channel) -> bool:
    """Compare frequencies if both are known, because two agencies may each have a Tac 2."""
    first, second = _megahertz(one), _megahertz(other)
    if first and second:
        return first == second
    return _plain(one.name) == _plain(other.name)


def _megahertz(channel: Channel) -> float | None:
    number = re.search(r"\d{2,4}\.\d+", channel.frequency)
    return float(number[0]) if number else None


def _plain(name: str) -> str:
    return re.sub(r"\W", "", fold_text(name))
