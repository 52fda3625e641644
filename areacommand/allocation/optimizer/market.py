"""Compares needs with units for one kind of resource: which units could go where, and how soon."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from math import inf
from uuid import UUID

import numpy as np
from numpy.typing import NDArray

from agencies.inventory.travel import CUT_OFF_MINUTES, Basis, estimate_trips, point_of
from areacommand.allocation.optimizer.solver import Pool, Problem
from areacommand.allocation.optimizer.supply import (
    Lenders,
    Unit,
    kinds_only_for_exercises,
    read_units,
    spare_at_home,
)
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.closures.queries import trips_to

DAY = 24 * 3600
# Travel times in minutes that a user entered, keyed by resource and incident.
TravelTimes = Mapping[tuple[UUID, UUID], int]


@dataclass(frozen=True)
class Need:
    request: ResourceRequest
    # A lower rank is served first.
    rank: int
    # The incident's priority, if it has been ranked.
    priority: int | None = None


class Market:
    """Each table has a row for each need and a column for each unit."""

    def __init__(
        self,
        needs: Sequence[Need],
        units: Sequence[Unit],
        lenders: Lenders,
        spare: Mapping[tuple[UUID, str], int],
        travel: TravelTimes,
    ) -> None:
        self.needs, self.units, self.kind = needs, units, needs[0].request.kind
        self.column = {unit.id: column for column, unit in enumerate(units)}
        self.requests = requests = [need.request for need in needs]
        self.lenders = {
            incident_id: lenders.to(incident_id, self.kind)
            for incident_id in {each.receiving_incident.id for each in requests}
        }
        self._estimate_travel(travel)

        ready = np.array([unit.ready_at.timestamp() for unit in units])
        self.arrival = ready + self.minutes * 60
        self.is_late = self.arrival > _as_column([_seconds(each.needed_by) for each in requests])
        # A unit of unknown type can fill only a request that specifies no type.
        types = np.array([unit.type or 98 for unit in units])
        # The reasons that a unit cannot go, in the order that they are reported.
        self.obstacles = {
            "is not the required type": types > _as_column([each.type or 99 for each in requests]),
            "is not covered by any mutual aid agreement": ~self._lent(),
            "is out of service": np.array([[not unit.is_in_service for unit in units]], bool),
            "is committed": np.array([[unit.is_taken for unit in units]], bool)
            | self._already_there()
            | self._in_another_exercise(),
            "has too few work days left": np.array([_seconds(unit.works_until) for unit in units])
            < self.arrival + _as_column([each.days * DAY for each in requests]),
        }
        self.eligible = np.ones(self.minutes.shape, bool)
        for stops in self.obstacles.values():
            self.eligible &= ~stops

        at_home = defaultdict(list)
        for column, unit in enumerate(units):
            if unit.is_at_home and (unit.agency_id, self.kind) in spare:
                at_home[unit.agency_id].append(column)
        self.pools = {each: Pool(home, spare[each, self.kind]) for each, home in at_home.items()}

    @property
    def problem(self) -> Problem:
        # A unit that is cut off goes only if no other can, because someone may find it a way.
        is_cut_off = self.is_cut_off
        return Problem(
            rank=np.array([need.rank for need in self.needs]),
            wanted=np.array([each.outstanding for each in self.requests]),
            eligible=self.eligible,
            is_late=self.is_late | is_cut_off,
            minutes=self.minutes + CUT_OFF_MINUTES * is_cut_off
            if is_cut_off.any()
            else self.minutes,
            pools=list(self.pools.values()),
        )

    def exclude_units(self, unit_ids: Collection[UUID]) -> None:
        self.obstacles["is excluded"] = np.array(
            [[unit.id in unit_ids for unit in self.units]], bool
        )
        self.eligible &= ~self.obstacles["is excluded"]

    def arrives_at(self, row: int, column: int) -> datetime:
        return datetime.fromtimestamp(round(self.arrival[row, column]), UTC)

    def travel_basis(self, row: int, column: int) -> str:
        is_given = (row, column) in self.given
        return "entered" if is_given else Basis(self.basis[row, column]).name.lower()

    def is_automatic(self, row: int, column: int) -> bool:
        """Return whether the unit can be committed without asking its agency."""
        unit = self.units[column]
        return (
            unit.is_at_base
            or self.lenders[self.requests[row].receiving_incident.id][unit.agency_id]
        )

    def usable(self, row: int) -> NDArray[np.bool_]:
        """Return which units could fill a need, leaving out those that must all stay home."""
        usable: NDArray[np.bool_] = self.eligible[row].copy()
        usable[[each for pool in self.pools.values() if not pool.spare for each in pool.units]] = (
            False
        )
        return usable

    def obstacle(self, row: int, column: int) -> str:
        tables = {why: np.broadcast_to(t, self.eligible.shape) for why, t in self.obstacles.items()}
        return next((why for why, stops in tables.items() if stops[row, column]), "")

    def _estimate_travel(self, travel: TravelTimes) -> None:
        incidents = [each.receiving_incident for each in self.requests]
        origins = [unit.point for unit in self.units]
        trips = trips_to(incidents, self.kind, origins)
        self.km, self.minutes, self.basis = trips.km, trips.minutes, trips.basis
        self.used_streets = trips.used_streets
        # A route from the middle of a territory would be no better than an estimate.
        guessed = [column for column, unit in enumerate(self.units) if unit.is_point_guessed]
        if guessed and trips.used_streets:
            ends = [point_of(each) for each in incidents]
            rough = estimate_trips(self.kind, [origins[each] for each in guessed], ends)
            self.km[:, guessed], self.minutes[:, guessed] = rough.km, rough.minutes
            self.basis[:, guessed] = Basis.ESTIMATE
        self.given = {
            (row, self.column[unit_id]): minutes
            for (unit_id, incident_id), minutes in travel.items()
            if unit_id in self.column
            for row, incident in enumerate(incidents)
            if incident.id == incident_id
        }
        for cell, minutes in self.given.items():
            self.minutes[cell] = minutes
        self.is_cut_off = self.basis == Basis.CUT_OFF
        # Whoever enters a time knows a way through.
        for cell in self.given:
            self.is_cut_off[cell] = False

    def _lent(self) -> NDArray[np.bool_]:
        # Agencies are numbered because hashing a UUID for each cell would take most of the time.
        agencies = list({unit.agency_id: None for unit in self.units})
        number = {agency_id: n for n, agency_id in enumerate(agencies)}
        owners = np.array([number[unit.agency_id] for unit in self.units], int)
        lends = {
            incident_id: np.array([each in lenders for each in agencies], bool)[owners]
            for incident_id, lenders in self.lenders.items()
        }
        at_base = np.array([unit.is_at_base for unit in self.units], bool)
        return np.array([lends[each.receiving_incident.id] | at_base for each in self.requests])

    def _in_another_exercise(self) -> NDArray[np.bool_]:
        exercises = np.array(
            [[each.receiving_incident.is_exercise] for each in self.requests], bool
        )
        units = np.array([[unit.is_in_exercise for unit in self.units]], bool)
        held: NDArray[np.bool_] = exercises & units
        return held

    def _already_there(self) -> NDArray[np.bool_]:
        number = {incident_id: n for n, incident_id in enumerate(self.lenders)}
        leaving = np.array([number.get(u.leaving, -1) if u.leaving else -1 for u in self.units])
        there: NDArray[np.bool_] = leaving == _as_column(
            [number[r.receiving_incident.id] for r in self.requests]
        )
        return there


def open_markets(needs: Sequence[Need], travel: TravelTimes, now: datetime) -> list[Market]:
    """Build one market for each kind of resource, because different kinds never compete."""
    needs_of, units_of = defaultdict(list), defaultdict(list)
    for need in needs:
        needs_of[need.request.kind].append(need)
    simulated = kinds_only_for_exercises([need.request for need in needs])
    units = read_units(
        needs_of.keys(),
        now,
        only_for_exercises=simulated,
        centre=needs[0].request.handler if needs else None,
    )
    for unit in units:
        units_of[unit.kind].append(unit)
    lenders = Lenders({need.request.receiving_incident.id for need in needs}, now)
    spare = spare_at_home(units)
    return [Market(each, units_of[kind], lenders, spare, travel) for kind, each in needs_of.items()]


def _seconds(moment: datetime | None) -> float:
    return moment.timestamp() if moment else inf


def _as_column(values: Sequence[float]) -> NDArray[np.float64]:
    return np.array(values, float)[:, None]
