"""Regular time, overtime, benefits and daily pay."""

from collections import Counter
from collections.abc import Hashable, Iterator
from datetime import date
from decimal import Decimal
from functools import partial

from incidents.finance.equipment.models import Measure
from incidents.finance.models import Pay, Rate
from incidents.finance.pricing.charges import Charge, Use, Worker, week_of
from incidents.finance.pricing.timesheets import HOUR_SECONDS, Stretch


class Payroll:
    """Keeps each person's running hours. Give it their time in the order that they worked it."""

    def __init__(self) -> None:
        self._regular_seconds: Counter[tuple[Hashable, date]] = Counter()
        self._regular_seconds_in_week: Counter[tuple[Hashable, date]] = Counter()
        self._paid_days: set[tuple[Hashable, date]] = set()

    def pay(
        self, worker: Worker, stretch: Stretch, day: date, rate: Rate | None
    ) -> Iterator[Charge]:
        week = week_of(day, rate)
        charge = partial(Charge, stretch.start, day, week, worker=worker)
        regular = self._regular_part(worker, stretch, day, week, rate)
        self._regular_seconds[worker.key, day] += regular
        self._regular_seconds_in_week[worker.key, week] += regular
        for use, seconds in [(Use.REGULAR, regular), (Use.OVERTIME, stretch.seconds - regular)]:
            if seconds:
                hours, (price, benefits) = Decimal(seconds) / HOUR_SECONDS, _hourly(rate, use)
                # For someone who is paid by the day, unpaid hours are not a missing rate.
                if price or not (rate and rate.person_day):
                    yield charge(use, Measure.HOUR, hours, price, benefits)
        if rate and rate.person_day and (worker.key, day) not in self._paid_days:
            self._paid_days.add((worker.key, day))
            benefits = rate.person_day * (rate.benefits_percent or 0) / 100
            yield charge(Use.REGULAR, Measure.DAY, Decimal(1), rate.person_day, benefits)

    def _regular_part(
        self, worker: Worker, stretch: Stretch, day: date, week: date, rate: Rate | None
    ) -> int:
        """An hour of daily overtime does not also count toward the week's regular hours."""
        if stretch.pay or rate is None:
            return 0 if stretch.pay == Pay.OVERTIME else stretch.seconds
        limits = [
            (rate.overtime_after_daily_hours, self._regular_seconds[worker.key, day]),
            (rate.overtime_after_weekly_hours, self._regular_seconds_in_week[worker.key, week]),
        ]
        left = [int(hours * HOUR_SECONDS) - used for hours, used in limits if hours is not None]
        return max(0, min([stretch.seconds, *left]))


def _hourly(rate: Rate | None, use: Use) -> tuple[Decimal | None, Decimal]:
    """Return the pay and the benefits for one hour."""
    if rate is None:
        return None, Decimal(0)
    price, percent = rate.person_hour, rate.benefits_percent
    if use == Use.OVERTIME:
        price = rate.overtime_pay
        if rate.overtime_benefits_percent is not None:
            percent = rate.overtime_benefits_percent
    return price, price * (percent or 0) / 100
