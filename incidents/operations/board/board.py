"""The command board: the current state of an incident, as command sees it.

Each part is loaded once, in one query, whatever the size of the incident.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import QuerySet

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from agencies.positions.catalog import DEPTHS, Level
from agencies.profiles.profile import Profile
from core.prepared import fetch, first
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import command_of, commanders_of
from incidents.operations.command.reports.models import Benchmark, InitialReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import active_participations
from incidents.operations.organization.chart.models import (
    Appointment,
    Element,
    elements_of,
    staff_of,
)
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed
from incidents.operations.resources.orders.models import OPEN, Order
from incidents.operations.safety.accountability.models import MissingPerson, RollCall, ZoneEntry
from incidents.operations.safety.emergencies.models import Emergency

R = TypeVar("R", bound=IncidentRecord)

CHIEFS_AND_STAFF = {ResourceKind.COMMAND_VEHICLE, ResourceKind.OVERHEAD}


@dataclass(eq=False)
class Node:
    """An element with its staff and units. The node that has no element represents command."""

    element: Element | None
    posts: list[Appointment] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)
    units: list[CheckIn] = field(default_factory=list)

    def __str__(self) -> str:
        return str(self.element or "Command")

    @property
    def holder(self) -> Appointment | None:
        holders = (each for each in self.posts if each.is_holder and self.element)
        return next(holders, None)

    @property
    def all_units(self) -> list[CheckIn]:
        return [*self.units, *(unit for child in self.children for unit in child.all_units)]

    @property
    def all_posts(self) -> list[Appointment]:
        return [*self.posts, *(post for child in self.children for post in child.all_posts)]

    @property
    def units_directed(self) -> list[CheckIn]:
        """The units that count toward span of control. Units that are only waiting do not."""
        if self.element and self.element.level == Level.FACILITY:
            return []
        return [u for u in self.units if self.element or u.status == CheckIn.Status.ASSIGNED]

    @property
    def is_empty(self) -> bool:
        return not (self.posts or self.units) and all(each.is_empty for each in self.children)

    def reporting(self, *, include_empty: bool = False) -> list["Node"]:
        """The elements that count toward span of control. An empty one has nobody to supervise."""
        if self.element and self.element.level == Level.FACILITY:
            return []
        return [each for each in self.children if include_empty or not each.is_empty]

    @property
    def span(self) -> int:
        return len(self.reporting()) + len(self.units_directed)


class Board:
    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        self._readings: dict[Callable[..., Any], list[Any]] = {}

    def read_once(self, query: Callable[[Incident], QuerySet[R]]) -> list[R]:
        """Read records that a higher section adds to the board, such as demobilizations."""
        if query not in self._readings:
            self._readings[query] = self._read(query)
        return self._readings[query]

    @cached_property
    def profile(self) -> Profile:
        return self.incident.procedure

    # Command

    @cached_property
    def command(self) -> Command | None:
        return command_of(self.incident)

    @cached_property
    def commanders(self) -> list[Commander]:
        return self._read(lambda i: commanders_of(i).select_related("person", "agency"))

    @cached_property
    def participations(self) -> dict[UUID, Participation]:
        return {each.agency_id: each for each in self._read(active_participations)}

    @cached_property
    def initial_report(self) -> InitialReport | None:
        return first(lambda i: InitialReport.objects.filter(incident=i), self.incident)

    @cached_property
    def benchmarks(self) -> list[Benchmark]:
        return self._read(
            lambda i: (
                Benchmark.objects.filter(incident=i, struck_at=None)
                .select_related("element")
                .order_by("reached_at")
            )
        )

    @cached_property
    def level(self) -> int:
        if self.incident.command_level or not self.profile.levels:
            return self.incident.command_level or 1
        return self.profile.level_at(alarm=self.incident.alarm, agencies=len(self.participations))

    @property
    def is_active(self) -> bool:
        """Whether the incident is not yet under control."""
        done = Benchmark.Kind.UNDER_CONTROL
        return not any(each.kind == done and not each.element_id for each in self.benchmarks)

    @property
    def is_routine(self) -> bool:
        """Whether this is a routine call that has not grown, and so needs no organization."""
        return (
            self.incident.is_routine_call
            and sum(unit.kind not in CHIEFS_AND_STAFF for unit in self.on_scene)
            <= self.profile.working_units
            and not (self.command and self.command.is_life_hazard)
        )

    @property
    def is_working(self) -> bool:
        """Whether this is a working incident: larger than a routine call and not under control."""
        is_large = (
            self.incident.alarm > 1
            or self.level > 1
            or len(self.assigned_units) >= self.profile.working_units
            or (len(self.on_scene) > 1 and self.initial_report and self.initial_report.is_working)
        )
        return bool(is_large) and self.is_active and not self.is_routine

    @property
    def needs_formal_command(self) -> bool:
        counted = [
            unit
            for unit in self.on_scene
            if self.profile.command_vehicle_counts or unit.kind not in CHIEFS_AND_STAFF
        ]
        return len(counted) >= self.profile.formal_command_units

    # Organization

    @cached_property
    def elements(self) -> dict[UUID, Element]:
        rows = self._read(lambda i: elements_of(i).select_related("channel"))
        elements = {each.id: each for each in sorted(rows, key=lambda each: DEPTHS[each.level])}
        for each in rows:
            each.parent = elements[each.parent_id] if each.parent_id else None
        return elements

    @cached_property
    def staff(self) -> list[Appointment]:
        return self._read(lambda i: staff_of(i).select_related("person", "agency", "element"))

    @cached_property
    def nodes(self) -> dict[UUID | None, Node]:
        nodes: dict[UUID | None, Node] = {None: Node(None)}
        for element in self.elements.values():
            nodes[element.id] = Node(element)
            nodes[element.parent_id].children.append(nodes[element.id])
        for appointment in self.staff:
            nodes[appointment.element_id].posts.append(appointment)
        for unit in self.on_scene:
            nodes[unit.element_id].units.append(unit)
        return nodes

    def element_led_by(self, position: str) -> Element | None:
        return next((each for each in self.elements.values() if each.position == position), None)

    def supervisor_over(self, element: Element) -> Appointment | None:
        """Return the element's leader, or else the nearest leader above it. None means command."""
        return next((holder for e in element.lineage if (holder := self._holders.get(e.id))), None)

    @cached_property
    def _holders(self) -> dict[UUID | None, Appointment]:
        return {each.element_id: each for each in self.staff if each.is_holder}

    # Resources

    @cached_property
    def units(self) -> list[CheckIn]:
        """The units that are on scene or on their way."""
        units = self._read(lambda i: committed(i).order_by("name", "id"))
        # Agencies are loaded separately, because hundreds of units share only a few agencies.
        agency_rows = fetch(
            lambda ids: Agency.objects.filter(id__in=ids), {u.agency_id for u in units}
        )
        agencies = {each.id: each for each in agency_rows}
        for unit in units:
            CheckIn.agency.field.set_cached_value(unit, agencies[unit.agency_id])
            if unit.element_id:
                unit.element = self.elements[unit.element_id]
        return units

    @cached_property
    def on_scene(self) -> list[CheckIn]:
        return [unit for unit in self.units if unit.checked_in_at]

    @cached_property
    def assigned_units(self) -> list[CheckIn]:
        return [unit for unit in self.on_scene if unit.status == CheckIn.Status.ASSIGNED]

    @cached_property
    def orders(self) -> dict[UUID, Order]:
        """Each unit's open order."""
        orders = self._read(
            lambda i: Order.objects.filter(OPEN, incident=i).select_related("check_in")
        )
        return {each.check_in_id: each for each in orders}

    def is_mutual_aid(self, unit: CheckIn) -> bool:
        participation = self.participations.get(unit.agency_id)
        return not participation or participation.role != Participation.Role.JURISDICTIONAL

    # Safety

    @cached_property
    def in_zone(self) -> dict[UUID, ZoneEntry]:
        """The hazard zone entry of each unit that has not come out."""
        entries = self._read(
            lambda i: ZoneEntry.current_in(i).select_related("check_in").order_by("started_at")
        )
        return {each.check_in_id: each for each in entries}

    @cached_property
    def latest_roll_call(self) -> RollCall | None:
        return first(
            lambda i: RollCall.objects.filter(incident=i).order_by("-created_at")[:1], self.incident
        )

    @property
    def open_roll_call(self) -> RollCall | None:
        latest = self.latest_roll_call
        return latest if latest and not latest.ended_at else None

    @cached_property
    def emergencies(self) -> list[Emergency]:
        return self._read(lambda i: Emergency.current_in(i))

    @cached_property
    def missing_persons(self) -> list[MissingPerson]:
        return self._read(
            lambda i: MissingPerson.current_in(i).select_related("check_in").order_by("created_at")
        )

    @property
    def in_distress(self) -> set[UUID | None]:
        """The IDs of the units that have an open mayday or a missing person."""
        maydays = [each for each in self.emergencies if each.kind == Emergency.Kind.MAYDAY]
        return {each.check_in_id for each in maydays} | {
            p.check_in_id for p in self.missing_persons
        }

    def _read(self, query: Callable[[Incident], QuerySet[R]]) -> list[R]:
        rows = fetch(query, self.incident)
        for row in rows:
            row._state.fields_cache["incident"] = self.incident
        return rows
