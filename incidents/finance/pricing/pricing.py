"""Prices an incident's time person by person and day by day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property, partial
from uuid import UUID
from zoneinfo import ZoneInfo

from agencies.inventory.models import ResourceKind
from incidents.base.incident.models import Incident
from incidents.finance.equipment.codes import CostCodes
from incidents.finance.equipment.models import Measure, Mileage
from incidents.finance.models import Duty, Rate
from incidents.finance.pricing.charges import Charge, Use, Worker, week_of
from incidents.finance.pricing.payroll import Payroll
from incidents.finance.pricing.timesheets import (
    Stretch,
    crew_history,
    stretches_on_duty,
    value_at,
)
from incidents.finance.rates import Rates
from incidents.operations.resources.check_ins.models import CheckIn, CrewEntry

Timesheets = Mapping[CheckIn, list[Stretch]]
# These have no equipment unless a code or a rate says so.
ON_FOOT = {ResourceKind.HAND_CREW, ResourceKind.OVERHEAD}
# A work week, and a day for clock changes and time zones.
LOOK_BACK = timedelta(days=8)


@dataclass(frozen=True, slots=True)
class _Shift:
    """A stretch that is within one local day, and has one crew."""

    unit: CheckIn
    stretch: Stretch
    day: date
    crew: list[CrewEntry]


class Pricing:
    def __init__(self, incident: Incident, rates: Rates, until: datetime) -> None:
        self._incident, self._rates, self._until = incident, rates, until
        self._zone = ZoneInfo(incident.time_zone)
        self.codes = CostCodes(incident)

    def is_flat(self, unit: CheckIn, stretches: list[Stretch]) -> bool:
        """Whether the unit's cost is simply its hours times one rate."""
        is_special = self.codes.of(unit) or any(each.pay for each in stretches)
        return self._rates.are_flat(unit) and not is_special

    def charges(self, timesheets: Timesheets) -> dict[CheckIn, list[Charge]]:
        if not timesheets:
            return {}
        found: dict[CheckIn, list[Charge]] = defaultdict(list)
        shifts = self._shifts({**self._elsewhere(timesheets), **timesheets})
        for unit, charge in [*self._labor(shifts), *self._equipment(shifts)]:
            found[unit].append(charge)
        return {unit: [*found[unit], *self._driving(unit)] for unit in timesheets}

    @cached_property
    def mileage(self) -> dict[UUID, list[Mileage]]:
        trips = defaultdict(list)
        for each in Mileage.objects.filter(incident=self._incident, driven_at__lte=self._until):
            trips[each.check_in_id].append(each)
        return trips

    def _elsewhere(self, timesheets: Timesheets) -> Timesheets:
        """Return the same agencies' time at other incidents, which counts toward overtime.

        A restricted incident is left out, because its hours could be worked out from these costs.
        """
        varying = {u: each for u, each in timesheets.items() if not self._rates.are_flat(u)}
        starts = [stretches[0].start for stretches in varying.values() if stretches]
        if not starts or self._incident.is_exercise:
            return {}
        last = max(stretches[-1].end for stretches in varying.values() if stretches)
        others = CheckIn.objects.filter(
            agency__in={unit.agency_id for unit in varying},
            checked_in_at__lt=last + timedelta(days=1),
            is_exercise=False,
            incident__is_restricted=False,
            incident__merged_into=None,
            incident__struck_at=None,
        ).exclude(incident=self._incident)
        return stretches_on_duty(
            others.exclude(released_at__lt=min(starts) - LOOK_BACK),
            self._until,
            split_at=self._rates.changes,
        )

    def _shifts(self, timesheets: Timesheets) -> list[_Shift]:
        history, shifts = crew_history(timesheets), []
        for unit, stretches in timesheets.items():
            crews = history[unit.id]
            people = {unit.person_id, *(_id_of(member) for _, crew in crews for member in crew)}
            changes = [at for at, _ in crews]
            changes += [at for person in people for at in self._rates.pay_changes(person)]
            shifts += [
                _Shift(unit, part, self._day(part.start), value_at(crews, part.start) or [])
                for stretch in stretches
                for part in stretch.split([*changes, *self._midnights(stretch)])
            ]
        return sorted(shifts, key=lambda each: each.stretch.start)

    def _labor(self, shifts: list[_Shift]) -> Iterator[tuple[CheckIn, Charge]]:
        payroll = Payroll()
        for shift in shifts:
            unit, rates = shift.unit, dict[UUID | None, Rate | None]()
            for worker in _workers(shift):
                if worker.person_id not in rates:
                    rates[worker.person_id] = self._rate(shift, worker.person_id)
                for charge in payroll.pay(
                    worker, shift.stretch, shift.day, rates[worker.person_id]
                ):
                    yield unit, charge

    def _equipment(self, shifts: list[_Shift]) -> Iterator[tuple[CheckIn, Charge]]:
        paid_days = set()
        # Work comes first, so that a day is charged as standby only if the unit did no work in it.
        for shift in sorted(shifts, key=lambda each: each.stretch.duty != Duty.WORK):
            unit, stretch, day = shift.unit, shift.stretch, shift.day
            if unit.resource_id is None:
                continue
            code, rate = self.codes.of(unit), self._rate(shift, None)
            is_work = stretch.duty == Duty.WORK
            share = Decimal(100 if is_work or rate is None else rate.standby_percent) / 100
            charge = partial(
                Charge,
                stretch.start,
                day,
                week_of(day, rate),
                Use.EQUIPMENT if is_work else Use.STANDBY,
                code=code,
                operator=shift.crew[0]["name"] if shift.crew else unit.leader,
            )
            if code:
                prices = {code.unit: code.rate}
            elif rate:
                prices = {Measure.HOUR: rate.unit_hour, Measure.DAY: rate.unit_day}
            else:
                prices = {}
            if hourly := prices.get(Measure.HOUR):
                yield unit, charge(Measure.HOUR, stretch.hours, hourly * share)
            if (daily := prices.get(Measure.DAY)) and (unit.resource_id, day) not in paid_days:
                paid_days.add((unit.resource_id, day))
                yield unit, charge(Measure.DAY, Decimal(1), daily * share)
            if not any(prices.values()) and unit.kind not in ON_FOOT:
                yield unit, charge(Measure.HOUR, stretch.hours, Decimal(0) if prices else None)

    def _driving(self, unit: CheckIn) -> Iterator[Charge]:
        code = self.codes.of(unit)
        if code is None or code.unit != Measure.MILE:
            return
        for trip in self.mileage[unit.id]:
            at, day = trip.driven_at, self._day(trip.driven_at)
            week = week_of(day, self._rates.for_person(unit, at, None))
            details = Use.EQUIPMENT, Measure.MILE, trip.miles, code.rate
            yield Charge(at, day, week, *details, code=code, operator=unit.leader)

    def _rate(self, shift: _Shift, person_id: UUID | None) -> Rate | None:
        rate = self._rates.for_person(shift.unit, shift.stretch.start, person_id)
        if rate and rate.scope_id == self._incident.id != shift.unit.incident_id:
            # A day elsewhere was not paid at this incident's own daily rates.
            rate.unit_day = rate.person_day = Decimal(0)
        return rate

    def _day(self, moment: datetime) -> date:
        return moment.astimezone(self._zone).date()

    def _midnights(self, stretch: Stretch) -> Iterable[datetime]:
        first, last = self._day(stretch.start), self._day(stretch.end)
        days = (first + timedelta(days=n + 1) for n in range((last - first).days))
        return (datetime.combine(day, time.min, self._zone).astimezone(UTC) for day in days)


def _workers(shift: _Shift) -> Iterator[Worker]:
    unit, people = shift.unit, shift.stretch.people or 0
    named = [Worker(unit.person_id, unit.name, unit.person_id)] if unit.person_id else []
    for member in shift.crew:
        person_id = _id_of(member)
        if person_id is None or person_id != unit.person_id:
            key = person_id or (unit.resource_id or unit.person_id, member["name"])
            # Two people on a crew can have the same name.
            is_taken = any(key == each.key for each in named)
            named.append(Worker((key, len(named)) if is_taken else key, member["name"], person_id))
    yield from named[:people]
    for place in range(len(named) + 1, people + 1):
        yield Worker((unit.resource_id or unit.person_id, place), f"Crew member {place}")


def _id_of(member: CrewEntry) -> UUID | None:
    return UUID(member["person"]) if member["person"] else None
