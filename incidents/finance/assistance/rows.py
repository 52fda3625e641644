"""The rows of the Public Assistance summaries, made from an incident's costs."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from uuid import UUID

from agencies.directory.models import Agency
from agencies.people.models import Person
from incidents.base.incident.models import Incident
from incidents.finance.costs import ZERO, Costs, TimeLine, apportion
from incidents.finance.equipment.models import Measure
from incidents.finance.pricing.charges import Charge, Use
from incidents.logistics.requests.models import Fill
from incidents.operations.resources.check_ins.models import CheckIn

# `apportion` weighs by the cent, and a charge can be a fraction of one.
WEIGHT = 10**6


@dataclass
class TimeRow:
    """One person's or one unit's hours, days or miles in one work week, at one price."""

    check_in: CheckIn
    # The first of its charges. The others differ only in their time and quantity.
    terms: Charge
    title: str = ""
    by_day: dict[date, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    amount: Decimal = ZERO
    is_mutual_aid: bool = False
    # For standby equipment: the days on which it worked for longer than it stood by.
    mostly_used_on: list[date] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.terms.worker.name if self.terms.worker else self.check_in.name

    @property
    def quantity(self) -> Decimal:
        return sum(self.by_day.values(), ZERO)

    @property
    def price(self) -> Decimal | None:
        """None if it could not be priced. Standby that is agreed to be free has a price of 0."""
        is_free = self.terms.use == Use.STANDBY and self.terms.code
        return self.terms.price if is_free else self.terms.price or None


@dataclass(frozen=True)
class Gap:
    """Something that is missing from the totals, and why."""

    incident: Incident
    agency: Agency
    name: str
    reason: str
    check_in: CheckIn | None = None
    # `cost_code`, `pay`, `crew_size`, `miles`, `cost` or `access`.
    needs: str = ""
    fill: Fill | None = None


def time_rows(costs: Costs) -> list[TimeRow]:
    """Divide each rounded line of the costs among its rows, so that both have the same total."""
    lines = {(line.check_in, line.period): line for line in costs.time}
    rows: dict[Hashable, TimeRow] = {}
    for unit, charges in costs.charges.items():
        exact: dict[tuple[int | None, bool], dict[Hashable, Decimal]] = defaultdict(
            lambda: defaultdict(Decimal)
        )
        for charge in charges:
            key = _row_key(unit, charge)
            if key not in rows:
                rows[key] = TimeRow(unit, charge)
            rows[key].by_day[charge.day] += charge.quantity
            exact[costs.period_at(charge.at), bool(charge.worker)][key] += charge.amount * WEIGHT
        for (period, is_labor), weights in exact.items():
            for key, amount in _divided(lines[unit, period], is_labor, weights):
                rows[key].amount += amount
    found = list(rows.values())
    _add_titles(found)
    _mark_intermittent_use(found)
    return found


def gaps_in(costs: Costs, rows: list[TimeRow]) -> Iterator[Gap]:
    def gap(unit: CheckIn, needs: str, reason: str) -> Gap:
        return Gap(costs.incident, unit.agency, unit.name, reason, unit, needs)

    for row in rows:
        if row.price is not None or row.terms.use == Use.STANDBY:
            continue
        if worker := row.terms.worker:
            whom = worker.name if worker.person_id or row.check_in.person_id else "its crew"
            yield gap(row.check_in, "pay", f"There is no pay rate for {whom}.")
        elif code := costs.pricing.codes.assigned_to(row.check_in):
            reason = f"The schedule has no rate for cost code {code} on the incident's first day."
            yield gap(row.check_in, "cost_code", reason)
        else:
            yield gap(row.check_in, "cost_code", "It has no cost code and no equipment rate.")
    for each in costs.deliveries:
        if each.fill and each.fill.cost is None:
            reason = f"It was delivered by {each.vendor} on {each.reference}, and has no cost."
            yield Gap(
                costs.incident, each.agency, each.description, reason, needs="cost", fill=each.fill
            )
    for unit in costs.without_headcounts:
        yield gap(unit, "crew_size", "Its crew size is not known, so its labor is left out.")
    for unit in costs.charges:
        line, has_miles = costs.pricing.codes.of(unit), bool(costs.pricing.mileage[unit.id])
        is_by_the_mile = line is not None and line.unit == Measure.MILE
        if is_by_the_mile and not has_miles:
            yield gap(unit, "miles", "Its cost code goes by the mile, and it has no miles.")
        elif has_miles and not is_by_the_mile:
            reason = "Its miles are not charged, because it has no cost code that goes by the mile."
            yield gap(unit, "cost_code", reason)


def _row_key(unit: CheckIn, charge: Charge) -> Hashable:
    who = charge.worker and charge.worker.key
    terms = charge.use.value, charge.measure.value, charge.price, charge.benefits, charge.code
    return (
        unit.resource_id or unit.person_id,
        unit.agency_id,
        who,
        charge.operator,
        charge.week,
        terms,
    )


def _divided(
    line: TimeLine, is_labor: bool, weights: Mapping[Hashable, Decimal]
) -> Iterator[tuple[Hashable, Decimal]]:
    total = line.personnel if is_labor else line.equipment
    shares = apportion(total, dict(enumerate(weights.values())))
    return ((key, shares.get(place, ZERO)) for place, key in enumerate(weights))


def _add_titles(rows: list[TimeRow]) -> None:
    people = [(row, row.terms.worker.person_id) for row in rows if row.terms.worker]
    roster = Person.objects.filter(id__in={person_id for _, person_id in people if person_id})
    ranks: dict[UUID | None, str] = dict(roster.values_list("id", "rank"))
    for row, person_id in people:
        row.title = ranks.get(person_id, "")


def _mark_intermittent_use(rows: list[TimeRow]) -> None:
    """FEMA can allow standby on a day when the equipment was used for more than half the hours."""
    hourly = [row for row in rows if not row.terms.worker and row.terms.measure == Measure.HOUR]
    lead: dict[tuple[UUID | None, date], Decimal] = defaultdict(Decimal)
    for row in hourly:
        for day, hours in row.by_day.items():
            lead[row.check_in.resource_id, day] += -hours if row.terms.use == Use.STANDBY else hours
    for row in hourly:
        if row.terms.use == Use.STANDBY:
            row.mostly_used_on = [d for d in row.by_day if lead[row.check_in.resource_id, d] > 0]
