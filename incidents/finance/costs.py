"""Incident costs. Each line is rounded to the cent once, so that all totals agree."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet

from agencies.directory.models import Agency
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.finance.models import CostShare, Duty, Purchase
from incidents.finance.pricing.charges import Charge
from incidents.finance.pricing.deliveries import deliveries_as_purchases
from incidents.finance.pricing.pricing import Pricing
from incidents.finance.pricing.timesheets import Stretch, stretches_on_duty
from incidents.finance.rates import Rates
from incidents.logistics.requests.models import Fill
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.resources.check_ins.models import CheckIn

K = TypeVar("K")
CENT, ZERO = Decimal("0.01"), Decimal("0.00")
PURCHASES = "purchases"
FIGURES = ["work_hours", "standby_hours", "person_hours", "equipment", "personnel"]


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP)


@dataclass
class TimeLine:
    """The hours and cost of one unit in one operational period."""

    check_in: CheckIn
    period: int | None
    work_hours: Decimal = ZERO
    standby_hours: Decimal = ZERO
    person_hours: Decimal = ZERO
    equipment: Decimal = ZERO
    personnel: Decimal = ZERO
    lacks_rate: bool = False
    lacks_headcount: bool = False

    @property
    def amount(self) -> Decimal:
        return self.equipment + self.personnel

    def add(self, charge: Charge) -> None:
        self.lacks_rate |= charge.price is None
        if charge.worker:
            self.personnel += charge.amount
        else:
            self.equipment += charge.amount


@dataclass(frozen=True)
class Share:
    agency: Agency
    parts: Decimal
    bears: Decimal
    spent: Decimal

    @property
    def balance(self) -> Decimal:
        return self.spent - self.bears


class Costs:
    def __init__(
        self, incident: Incident, until: datetime, *, agencies: Iterable[UUID] | None = None
    ) -> None:
        self.incident, self.until = incident, until
        self._periods = list(OperationalPeriod.of(incident))
        self._rates = Rates(incident, agencies)
        self.pricing = Pricing(incident, self._rates, until)

    @cached_property
    def time(self) -> list[TimeLine]:
        lines: list[TimeLine] = []
        for unit, stretches in self._stretches.items():
            by_period: dict[int | None, TimeLine] = {}
            for stretch in stretches:
                self._count(self._line(by_period, unit, stretch.start), stretch)
            for charge in self._varying_charges.get(unit, ()):
                self._line(by_period, unit, charge.at).add(charge)
            lines += by_period.values()
        for line in lines:
            for name in FIGURES:
                setattr(line, name, cents(getattr(line, name)))
        return lines

    @cached_property
    def charges(self) -> dict[CheckIn, list[Charge]]:
        """What the lines of `time` are made of: each person's and each unit's time, by day."""
        flat = {unit: each for unit, each in self._stretches.items() if unit not in self._varying}
        return self._varying_charges | self.pricing.charges(flat)

    @cached_property
    def purchases(self) -> list[Purchase]:
        made = Purchase.objects.filter(
            incident=self.incident, struck_at=None, purchased_at__lte=self.until
        )
        return list(made.select_related("agency", "incident").order_by("purchased_at"))

    @cached_property
    def deliveries(self) -> list[Purchase]:
        """What was delivered on requests, and has not also been recorded as a purchase."""
        return list(deliveries_as_purchases(self._fills, self.incident, self.purchases, self.until))

    @property
    def expenses(self) -> list[Purchase]:
        priced = [each for each in self.deliveries if each.fill and each.fill.cost is not None]
        return [*self.purchases, *priced]

    @property
    def total(self) -> Decimal:
        return sum(self.by_kind.values(), ZERO)

    @property
    def by_period(self) -> dict[int | None, Decimal]:
        sums = self._sum(
            lambda line: line.period, lambda purchase: self.period_at(purchase.purchased_at)
        )
        return dict(sorted(sums.items(), key=lambda pair: pair[0] or 0))

    @property
    def by_agency(self) -> dict[Agency, Decimal]:
        return self._sum(lambda line: line.check_in.agency, lambda purchase: purchase.agency)

    @property
    def by_kind(self) -> dict[str, Decimal]:
        return self._sum(lambda line: line.check_in.kind, lambda purchase: PURCHASES)

    @property
    def by_unit(self) -> list[TimeLine]:
        """One line for each unit, totaled across all periods."""
        sums: dict[CheckIn, TimeLine] = {}
        for line in self.time:
            whole = sums.setdefault(line.check_in, TimeLine(line.check_in, None))
            for name in FIGURES:
                setattr(whole, name, getattr(whole, name) + getattr(line, name))
        return list(sums.values())

    @property
    def without_rates(self) -> list[CheckIn]:
        return list(dict.fromkeys(line.check_in for line in self.time if line.lacks_rate))

    @property
    def without_headcounts(self) -> list[CheckIn]:
        return list(dict.fromkeys(line.check_in for line in self.time if line.lacks_headcount))

    @cached_property
    def shares(self) -> list[Share]:
        parts = agreed_shares(self.incident)
        spent, owed = self.by_agency, apportion(self.total, parts)
        everyone = Agency.objects.filter(id__in={*parts, *(each.id for each in spent)}).order_by(
            "name"
        )
        return [
            Share(a, parts.get(a.id, ZERO), owed.get(a.id, ZERO), spent.get(a, ZERO))
            for a in everyone
        ]

    def period_at(self, moment: datetime) -> int | None:
        return next((p.number for p in self._periods if p.starts_at <= moment < p.ends_at), None)

    def _sum(
        self, of_time: Callable[[TimeLine], K], of_purchase: Callable[[Purchase], K]
    ) -> dict[K, Decimal]:
        sums: dict[K, Decimal] = defaultdict(lambda: ZERO)
        for line in self.time:
            sums[of_time(line)] += line.amount
        for purchase in self.expenses:
            sums[of_purchase(purchase)] += purchase.amount
        return dict(sums)

    @property
    def _fills(self) -> QuerySet[Fill]:
        return Fill.objects.filter(incident=self.incident)

    @cached_property
    def _stretches(self) -> dict[CheckIn, list[Stretch]]:
        ends = [moment for each in self._periods for moment in (each.starts_at, each.ends_at)]
        return stretches_on_duty(
            CheckIn.objects.filter(incident=self.incident),
            self.until,
            split_at=lambda unit: [*ends, *self._rates.changes(unit)],
        )

    @cached_property
    def _varying(self) -> dict[CheckIn, list[Stretch]]:
        """The units that must be priced by person and by day, which is the slower way."""
        return {
            unit: stretches
            for unit, stretches in self._stretches.items()
            if not self.pricing.is_flat(unit, stretches)
        }

    @cached_property
    def _varying_charges(self) -> dict[CheckIn, list[Charge]]:
        return self.pricing.charges(self._varying)

    def _line(self, lines: dict[int | None, TimeLine], unit: CheckIn, at: datetime) -> TimeLine:
        number = self.period_at(at)
        if number not in lines:
            lines[number] = TimeLine(unit, number)
        return lines[number]

    def _count(self, line: TimeLine, stretch: Stretch) -> None:
        duty, hours, people = stretch.duty, stretch.hours, stretch.people or 0
        line.lacks_headcount |= stretch.people is None
        line.person_hours += hours * people
        if duty == Duty.WORK:
            line.work_hours += hours
        else:
            line.standby_hours += hours
        if line.check_in in self._varying:
            return
        rate = self._rates.of(line.check_in, stretch.start)
        if rate is None:
            line.lacks_rate = True
            return
        percent = 100 if duty == Duty.WORK else rate.standby_percent
        # A person who checked in individually has no equipment to charge for.
        line.equipment += hours * rate.unit_hour * percent / 100 if line.check_in.resource_id else 0
        line.personnel += hours * people * rate.person_hour


def latest_share(incident: Incident) -> CostShare | None:
    return CostShare.objects.filter(incident=incident).order_by("created_at").last()


def agreed_shares(incident: Incident) -> dict[UUID, Decimal]:
    """Return the latest agreed shares.

    With no agreement, the lead agency and the unified command agencies share equally.
    """
    if agreed := latest_share(incident):
        return {UUID(agency): Decimal(part) for agency, part in agreed.parts.items()}
    return dict.fromkeys(_in_command(incident), Decimal(1))


def cost_sharing_agency_ids(incident: Incident) -> set[UUID]:
    return {*_in_command(incident), *(each.id for each in jurisdictional_agencies(incident))}


def _in_command(incident: Incident) -> list[UUID]:
    unified = Commander.objects.filter(incident=incident, command__is_unified=True).order_by(
        "created_at"
    )
    agencies = [incident.agency_id, *unified.values_list("agency", flat=True)]
    return [each for each in dict.fromkeys(agencies) if each]


def apportion(total: Decimal, parts: Mapping[K, Decimal]) -> dict[K, Decimal]:
    """Divide a total to the cent. Leftover cents go to the largest remainders."""
    weights = {key: int(part * 100) for key, part in parts.items()}
    whole, pennies = sum(weights.values()), int(total / CENT)
    if not whole:
        return {}
    exact = {key: divmod(pennies * weight, whole) for key, weight in weights.items()}
    leftover = pennies - sum(share for share, _ in exact.values())
    rounded_up = sorted(exact, key=lambda key: (-exact[key][1], str(key)))[:leftover]
    return {key: (share + (key in rounded_up)) * CENT for key, (share, _) in exact.items()}
