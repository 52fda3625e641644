"""Proposes move-ups: units that could cover the stations that an incident has emptied.

A station is the location that one or more units have in their agency's inventory.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from agencies.inventory.models import Resource
from agencies.inventory.travel import Basis, Point, estimate_trips, point_of, route_trips
from incidents.base.incident.models import Incident
from incidents.logistics.coverage.queries import at_home, fleet_of
from incidents.operations.closures.queries import closed_lines
from incidents.operations.resources.check_ins.queries import committed

# Locations that agree to this many decimal places, about 100 yards, are one station.
STATION_PRECISION = 3


@dataclass(frozen=True)
class MoveUp:
    # The unit at the incident whose station is empty.
    covers: Resource
    # None if no move would improve the agency's coverage.
    resource: Resource | None = None
    travel_minutes: int | None = None

    def __str__(self) -> str:
        if self.resource is None:
            return f"No unit can be spared for {self.covers}'s station"
        return f"Move {self.resource} up to {self.covers}'s station"


def propose_move_ups(incident: Incident) -> list[MoveUp]:
    """Propose cover for the lead agency's stations, for each kind of unit that an alarm orders."""
    kinds = incident.procedure.each_alarm_adds
    return [each for kind in kinds for each in _cover(incident, kind)]


def _cover(incident: Incident, kind: str) -> Iterator[MoveUp]:
    """Make one move at a time: the one that leaves the stations closest, in all, to a unit.

    A station's second unit is therefore taken first, and its only unit just when the hole that it
    leaves is smaller than the one that it fills.
    """
    fleet = fleet_of(incident.agency_id, kind, incident).exclude(latitude=None).order_by("name")
    sent = fleet.filter(id__in=committed(incident).values("resource"))
    stations = list(dict.fromkeys(map(_station_of, fleet)))
    number = {station: n for n, station in enumerate(stations)}
    movable = defaultdict(list)
    for unit in at_home(fleet, incident):
        movable[number[_station_of(unit)]].append(unit)
    empty = {number[_station_of(unit)]: unit for unit in sent}
    empty = {station: unit for station, unit in empty.items() if station not in movable}
    if empty and movable:
        minutes = estimate_trips(kind, stations, stations).minutes
        # Only the trips that may be driven are routed. Every pair of stations would take too long.
        closures = partial(closed_lines, exercise=incident.is_exercise)
        drives = route_trips(kind, stations, [stations[each] for each in empty], closures)
        minutes[list(empty)] = drives.minutes
        is_cut_off = dict(zip(empty, drives.basis == Basis.CUT_OFF, strict=True))
        covered = set(movable)

        def exposure(occupied: set[int]) -> int:
            others = [each for each in range(len(stations)) if each not in occupied]
            return int(minutes[others][:, list(occupied)].min(axis=1).sum())

        def after(source: int, target: int) -> set[int]:
            return covered - ({source} if len(movable[source]) == 1 else set()) | {target}

        while moves := [
            (exposure(after(source, target)), int(minutes[target, source]), source, target)
            for source, units in movable.items()
            for target in (empty if units else ())
            if not is_cut_off[target][source]
        ]:
            best, travel, source, target = min(moves)
            if best >= exposure(covered):
                break
            covered = after(source, target)
            yield MoveUp(empty.pop(target), movable[source].pop(), travel)
    yield from map(MoveUp, empty.values())


def _station_of(unit: Resource) -> Point:
    latitude, longitude = point_of(unit)
    return round(latitude, STATION_PRECISION), round(longitude, STATION_PRECISION)
