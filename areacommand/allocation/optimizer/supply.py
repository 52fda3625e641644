"""Reads the units that could be sent and who may borrow them, in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import Avg, Exists, OuterRef, Q

from agencies.directory.models import Authority
from agencies.inventory.models import Resource
from agencies.inventory.travel import UNKNOWN_POINT
from agencies.jurisdictions.models import Jurisdiction
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from areacommand.bases.models import HOLDING, BaseOrder
from areacommand.oversight.models import AreaCommand
from core.records import Ref
from incidents.base.incident.commitments import REAL
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.recalls.models import PENDING, RecallNotice
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import (
    COMMITTED,
    FULL_REST,
    MAX_ASSIGNMENT_LENGTH,
    ON_SCENE,
    UNFIT,
    CheckIn,
    rest_complete_at,
)


@dataclass(slots=True)
class Unit:
    id: UUID
    name: str
    kind: str
    type: int | None
    agency_id: UUID
    agency: str
    point: tuple[float, float]
    ready_at: datetime
    works_until: datetime | None
    is_in_service: bool
    # The unit is committed or promised, and is neither surplus nor planned for release.
    is_taken: bool = False
    # The incident that is about to release the unit.
    leaving: UUID | None = None
    # An exercise has the unit, which keeps it only from other exercises.
    is_in_exercise: bool = False
    # The area command that is allocating has the unit at its base, or on the way there.
    is_at_base: bool = False
    # The point is the middle of an area, because the unit's own location is unknown.
    is_point_guessed: bool = False

    @property
    def is_free(self) -> bool:
        return self.is_in_service and not self.is_taken

    @property
    def is_at_home(self) -> bool:
        return self.is_free and self.leaving is None and not self.is_at_base


def read_units(
    kinds: Collection[str],
    now: datetime,
    *,
    only_for_exercises: Collection[str] = (),
    centre: Ref | None = None,
) -> list[Unit]:
    """Read the units as they really are, except that exercises count for kinds only they want."""
    counts = Q(is_exercise_only=False) | Q(kind__in=only_for_exercises)
    fleet = Resource.objects.filter(counts, kind__in=kinds).order_by("name", "id")
    columns = ["id", "name", "kind", "type", "agency", "agency__name", "latitude", "longitude"]
    rows = fleet.values_list(*columns, "rested_at", "works_until", "is_in_service")
    homes, units = _jurisdiction_centers(kinds), {}
    for id, name, kind, type, agency_id, agency, north, east, rested_at, until, in_service in rows:
        point = homes.get(agency_id, UNKNOWN_POINT) if north is None else (north, east)
        ready_at = max(rested_at or now, now)
        units[id] = Unit(
            id, name, kind, type, agency_id, agency, point, ready_at, until, in_service
        )
        units[id].is_point_guessed = north is None
    _note_commitments(units, kinds, now, REAL | Q(resource__kind__in=only_for_exercises))
    _note_base_orders(units, Q(is_exercise=False) | Q(kind__in=only_for_exercises), centre)
    for commitments in (CheckIn.objects.filter(COMMITTED), Fill.objects.filter(PROMISED)):
        in_exercises = commitments.filter(
            ~REAL, resource__kind__in={*kinds} - {*only_for_exercises}
        )
        for resource_id in units.keys() & set(in_exercises.values_list("resource", flat=True)):
            units[resource_id].is_in_exercise = True
    return list(units.values())


def kinds_only_for_exercises(requests: Collection[ResourceRequest]) -> set[str]:
    real = {each.kind for each in requests if not each.receiving_incident.is_exercise}
    return {each.kind for each in requests} - real


def spare_at_home(units: Collection[Unit]) -> dict[tuple[UUID, str], int]:
    """For each agency and kind with a coverage minimum, return how many more units it can send."""
    at_home = Counter((unit.agency_id, unit.kind) for unit in units if unit.is_at_home)
    kept = CoverageMinimum.objects.filter(kind__in={unit.kind for unit in units}, units__gt=0)
    return {
        (agency_id, kind): max(at_home[agency_id, kind] - minimum, 0)
        for agency_id, kind, minimum in kept.values_list("agency", "kind", "units")
    }


class Lenders:
    """The agencies that can send units to each incident: its own, and mutual aid lenders."""

    def __init__(self, incident_ids: Collection[UUID], now: datetime) -> None:
        self._own: dict[UUID, set[UUID]] = defaultdict(set)
        responsible = Participation.objects.filter(
            incident__in=incident_ids, role=Participation.Role.JURISDICTIONAL, released_at=None
        )
        for incident_id, agency_id in responsible.values_list("incident", "agency"):
            self._own[incident_id].add(agency_id)
        self._places = _places_around(incident_ids)
        self._lent_to: dict[UUID, list[tuple[UUID, list[str], bool]]] = defaultdict(list)
        in_force = Agreement.objects.current().filter(Q(expires_at=None) | Q(expires_at__gt=now))
        relevant = in_force.filter(
            Q(borrower__in=set().union(*self._own.values()))
            | Q(jurisdiction__in=set().union(*self._places.values()))
        )
        columns = ["borrower", "jurisdiction", "agency", "kinds", "is_automatic"]
        for borrower, place, lender, kinds, is_automatic in relevant.values_list(*columns):
            self._lent_to[borrower or place].append((lender, kinds, is_automatic))

    def to(self, incident_id: UUID, kind: str) -> dict[UUID, bool]:
        """Map each agency that can send this kind to whether its aid is automatic."""
        lenders = dict.fromkeys(self._own[incident_id], False)
        for borrower in self._own[incident_id] | self._places[incident_id]:
            for lender, kinds, is_automatic in self._lent_to.get(borrower, ()):
                if not kinds or kind in kinds:
                    lenders[lender] = is_automatic or lenders.get(lender, False)
        return lenders


def _note_commitments(
    units: dict[UUID, Unit], kinds: Collection[str], now: datetime, counted: Q
) -> None:
    release_of = _release_times(kinds, now)
    check_ins = CheckIn.objects.filter(
        COMMITTED | Q(released_at__gt=now - FULL_REST), counted, resource__kind__in=kinds
    )
    columns = ["id", "resource", "incident", "incident__latitude", "incident__longitude"]
    for (
        id,
        resource_id,
        incident_id,
        north,
        east,
        began_at,
        ended_at,
        until,
        status,
    ) in check_ins.values_list(*columns, "checked_in_at", "released_at", "works_until", "status"):
        unit = units.get(resource_id)
        if unit is None or (ended_at and not began_at):
            continue
        if began_at and status != CheckIn.Status.HOME and (ended_at or id in release_of):
            # Its work days go with it, because it has not been home.
            last_day = until or began_at + MAX_ASSIGNMENT_LENGTH
            unit.works_until = min(unit.works_until or last_day, last_day)
        if ended_at:
            unit.ready_at = max(unit.ready_at, rest_complete_at(began_at, ended_at))
        elif id in release_of:
            unit.is_point_guessed = north is None
            unit.leaving, unit.point = (
                incident_id,
                UNKNOWN_POINT if north is None else (north, east),
            )
            unit.ready_at = max(unit.ready_at, rest_complete_at(began_at, max(release_of[id], now)))
        else:
            unit.is_taken = True
    promised = Fill.objects.filter(PROMISED, counted, resource__kind__in=kinds)
    for resource_id in units.keys() & set(promised.values_list("resource", flat=True)):
        units[resource_id].is_taken = True


def _release_times(kinds: Collection[str], now: datetime) -> dict[UUID, datetime]:
    """Return when each check-in that could go to another incident is free: as planned, or now."""
    recalled = RecallNotice.objects.filter(
        PENDING, incident=OuterRef("incident"), recall__resource=OuterRef("resource")
    )
    able = CheckIn.objects.filter(
        ON_SCENE, ~UNFIT, ~Exists(recalled), resource__kind__in=kinds, incident__is_restricted=False
    )
    plans = Demobilization.objects.filter(UNDER_WAY, check_in__in=able)
    surplus = able.filter(surplus_since__isnull=False, release_hold="")
    unplanned = surplus.exclude(id__in=plans.values("check_in")).values_list("id", flat=True)
    planned = plans.filter(reassign_to=None).values_list("check_in", "release_at")
    return dict.fromkeys(unplanned, now) | dict(planned)


def _note_base_orders(units: dict[UUID, Unit], counted: Q, centre: Ref | None) -> None:
    """A unit at an area command's base is free for that area command, and taken for any other."""
    own = []
    for order in BaseOrder.objects.filter(HOLDING, counted):
        if order.resource_id not in units:
            continue
        unit = units[order.resource_id]
        if order.scope != centre:
            unit.is_taken = True
            continue
        own.append(unit)
        unit.works_until = order.last_work_at or unit.works_until
        unit.ready_at = max(unit.ready_at, order.arrived_at or order.expected_at or unit.ready_at)
    if own and centre:
        # A base has no coordinates, so it is taken to be in the middle of its incidents.
        incidents = AreaCommand.with_id(centre.id).open_incidents().filter(is_restricted=False)
        north, east = incidents.aggregate(Avg("latitude"), Avg("longitude")).values()
        for unit in own:
            unit.is_point_guessed = True
            unit.is_at_base, unit.point = True, UNKNOWN_POINT if north is None else (north, east)


def _jurisdiction_centers(kinds: Collection[str]) -> dict[UUID, tuple[float, float]]:
    """Return the center of each agency's jurisdiction, for units with no station location."""
    unplaced = Resource.objects.filter(kind__in=kinds, latitude=None).values("agency")
    held = Authority.objects.current().filter(
        agency__in=unplaced, jurisdiction__boundary__isnull=False
    )
    sides = [f"jurisdiction__boundary__{side}" for side in ("west", "south", "east", "north")]
    return {
        agency_id: ((south + north) / 2, (west + east) / 2)
        for agency_id, west, south, east, north in held.order_by("-created_at").values_list(
            "agency", *sides
        )
    }


def _places_around(incident_ids: Collection[UUID]) -> dict[UUID, set[UUID]]:
    touched = Incident.jurisdictions.through.objects.filter(incident__in=incident_ids)
    places: dict[UUID, set[UUID]] = defaultdict(set)
    generation = set(touched.values_list("incident", "jurisdiction"))
    while generation:
        for incident_id, place in generation:
            places[incident_id].add(place)
        above = Jurisdiction.objects.filter(id__in={place for _, place in generation})
        parents = dict(above.exclude(parent=None).values_list("id", "parent"))
        generation = {(each, parents[place]) for each, place in generation if place in parents}
    return places
