from functools import cached_property
from typing import TypeVar
from uuid import UUID

from agencies.positions.catalog import DEPTHS
from core.journal.past import Past
from core.problems import NotFound
from core.records import Tenure
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board, R
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.reports.models import Benchmark
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import OPEN_STATUSES, Order
from incidents.operations.safety.accountability.models import MissingPerson, RollCall, ZoneEntry
from incidents.operations.safety.emergencies.models import Emergency

T = TypeVar("T", bound=Tenure)


class PastBoard(Board):
    """The board as it was at a past time."""

    def __init__(self, incident: Incident, past: Past) -> None:
        snapshots = past.of(Incident, [incident.id])
        if not snapshots:
            raise NotFound(
                f"{incident} had not started at that time.",
                field="at",
                next_step="Choose a later time.",
            )
        super().__init__(snapshots[0])
        self.past = past

    @cached_property
    def command(self) -> Command | None:
        return next(iter(self._current(Command)), None)

    @cached_property
    def commanders(self) -> list[Commander]:
        return self._current(Commander)

    @cached_property
    def participations(self) -> dict[UUID, Participation]:
        participations = self._all(Participation)
        return {e.agency_id: e for e in participations if e.status != Participation.Status.RELEASED}

    @cached_property
    def benchmarks(self) -> list[Benchmark]:
        reached = [each for each in self._all(Benchmark) if not each.struck_at]
        return sorted(reached, key=lambda each: each.reached_at)

    @cached_property
    def elements(self) -> dict[UUID, Element]:
        rows = sorted(self._current(Element), key=lambda each: DEPTHS[each.level])
        elements = {each.id: each for each in rows}
        # Entries that were logged late can name an element from before it was set up.
        for each in rows:
            each.parent = elements.get(each.parent_id) if each.parent_id else None
        return elements

    @cached_property
    def staff(self) -> list[Appointment]:
        appointments = self._current(Appointment)
        return [each for each in appointments if each.element_id in {None, *self.elements}]

    @cached_property
    def units(self) -> list[CheckIn]:
        units = [each for each in self._all(CheckIn) if not each.released_at]
        for unit in units:
            unit.element = self.elements.get(unit.element_id) if unit.element_id else None
        return sorted(units, key=lambda each: (each.name, each.id))

    @cached_property
    def orders(self) -> dict[UUID, Order]:
        return {e.check_in_id: e for e in self._all(Order) if e.status in OPEN_STATUSES}

    @cached_property
    def in_zone(self) -> dict[UUID, ZoneEntry]:
        entries = sorted(self._current(ZoneEntry), key=lambda each: each.started_at)
        return {each.check_in_id: each for each in entries}

    @cached_property
    def latest_roll_call(self) -> RollCall | None:
        return next(reversed(self._all(RollCall)), None)

    @cached_property
    def emergencies(self) -> list[Emergency]:
        return self._current(Emergency)

    @cached_property
    def missing_persons(self) -> list[MissingPerson]:
        return self._current(MissingPerson)

    def _all(self, model: type[R]) -> list[R]:
        return self.past.within([self.incident.id], model)

    def _current(self, model: type[T]) -> list[T]:
        return [each for each in self.past.within([self.incident.id], model) if not each.ended_at]
