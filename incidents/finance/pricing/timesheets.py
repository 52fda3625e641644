"""When each unit was on duty and who was on it, from its statuses and time corrections."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Self, TypeVar
from uuid import UUID

import orjson
from django.db.models import F, QuerySet

from core.journal.models import Event
from incidents.finance.models import Duty, TimeCorrection
from incidents.operations.resources.check_ins.history import (
    AMENDED,
    Change,
    headcount_history,
    status_history,
)
from incidents.operations.resources.check_ins.models import CheckIn, CrewEntry

T = TypeVar("T")
SECOND = timedelta(seconds=1)
HOUR_SECONDS = 3600
Crews = list[tuple[datetime, list[CrewEntry]]]


@dataclass(frozen=True, slots=True)
class Stretch:
    """Time on duty during which nothing changed."""

    start: datetime
    seconds: int
    duty: Duty
    # None if the crew size is not known.
    people: int | None
    # Regular time or overtime, if a correction says which.
    pay: str = ""

    @property
    def hours(self) -> Decimal:
        return Decimal(self.seconds) / HOUR_SECONDS

    @property
    def end(self) -> datetime:
        return self.start + self.seconds * SECOND

    def split(self, moments: Iterable[datetime]) -> Iterator[Self]:
        """Yield the parts between these moments. Their seconds add up to this stretch's."""
        end = self.end
        starts = sorted({self.start, *(each for each in moments if self.start < each < end)})
        offsets = [*((each - self.start) // SECOND for each in starts), self.seconds]
        for start, (first, last) in zip(starts, pairwise(offsets), strict=True):
            if last > first:
                yield replace(self, start=start, seconds=last - first)


def stretches_on_duty(
    check_ins: QuerySet[CheckIn],
    until: datetime,
    *,
    split_at: Callable[[CheckIn], Iterable[datetime]],
) -> dict[CheckIn, list[Stretch]]:
    """Return the time of each unit that has arrived, in order of agency and name."""
    arrived = check_ins.filter(checked_in_at__isnull=False)
    history, sizes = status_history(arrived), headcount_history(arrived)
    corrections = defaultdict(list)
    for each in TimeCorrection.objects.filter(
        check_in__in=arrived, incident=F("check_in__incident"), struck_at=None
    ).order_by("-created_at"):
        corrections[each.check_in_id].append(each)
    units = arrived.select_related("agency", "incident")
    return {
        unit: list(
            _stretches(
                unit,
                history.get(unit.id, []),
                sizes.get(unit.id, []),
                corrections[unit.id],
                split_at(unit),
                until,
            )
        )
        for unit in units.order_by("agency__name", "name", "checked_in_at")
    }


def crew_history(units: Iterable[CheckIn]) -> dict[UUID, Crews]:
    """Return the crews that were named for each unit, with the time when each was recorded."""
    history: dict[UUID, Crews] = defaultdict(list)
    events = Event.objects.filter(subject_id__in=[unit.id for unit in units]).order_by("seq")
    for unit_id, type_, at, data in events.values_list("subject_id", "type", "occurred_at", "data"):
        crew, crews = orjson.loads(data)["crew"], history[unit_id]
        if type_ == AMENDED and crews:
            # The crew that it replaces was never true.
            at = crews.pop()[0]
        if crew and not (crews and crews[-1][1] == crew):
            crews.append((at, crew))
    return history


def value_at(history: list[tuple[datetime, T]], moment: datetime) -> T | None:
    """Return a crew or its size at a moment. The first known one also applies to earlier times."""
    first = history[0][1] if history else None
    return next((value for since, value in reversed(history) if since <= moment), first)


def _stretches(
    unit: CheckIn,
    changes: list[Change],
    sizes: list[tuple[datetime, int]],
    corrections: list[TimeCorrection],
    split_at: Iterable[datetime],
    until: datetime,
) -> Iterator[Stretch]:
    times = [each.at for each in changes]
    edges = {*times, *(at for at, _ in sizes), *split_at, until}
    edges |= {moment for each in corrections for moment in (each.starts_at, each.ends_at)}
    for start, end in pairwise(sorted(each for each in edges if each <= until)):
        correction = next((c for c in corrections if c.starts_at <= start < c.ends_at), None)
        is_here = unit.checked_in_at and unit.checked_in_at <= start < (unit.released_at or end)
        latest = bisect_right(times, start) - 1
        duty = _duty(changes[latest]) if is_here and latest >= 0 else Duty.OFF
        people, pay = value_at(sizes, start), ""
        if correction:
            duty, pay = Duty(correction.duty), correction.pay
            people = people if correction.people is None else correction.people
        if duty != Duty.OFF:
            yield Stretch(start, (end - start) // SECOND, duty, people, pay)


def _duty(change: Change) -> Duty:
    if change.status in {CheckIn.Status.ASSIGNED, CheckIn.Status.IN_TRANSITION}:
        return Duty.WORK
    is_waiting = change.status == CheckIn.Status.AVAILABLE or change.out_for == CheckIn.OutFor.REHAB
    return Duty.STANDBY if is_waiting else Duty.OFF
