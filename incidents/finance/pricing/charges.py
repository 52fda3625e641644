"""The smallest parts of a cost: one person's or one unit's hours, days or miles on one day."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from uuid import UUID

from django.db import models

from incidents.finance.equipment.models import EquipmentRate, Measure
from incidents.finance.models import Rate, Weekday


class Use(models.TextChoices):
    REGULAR = "regular", "Regular time"
    OVERTIME = "overtime"
    EQUIPMENT = "equipment"
    STANDBY = "standby", "Standby equipment"


@dataclass(frozen=True, slots=True)
class Worker:
    """Someone on a unit. A crew member with no name is known by their place on the crew."""

    # The same on every check-in, so that their hours add up.
    key: Hashable
    name: str
    person_id: UUID | None = None


@dataclass(frozen=True, slots=True)
class Charge:
    at: datetime
    day: date
    week: date
    use: Use
    measure: Measure
    quantity: Decimal
    # For one hour, day or mile. None if no rate applies.
    price: Decimal | None
    benefits: Decimal = Decimal(0)
    worker: Worker | None = None
    code: EquipmentRate | None = None
    operator: str = ""

    @property
    def amount(self) -> Decimal:
        return self.quantity * ((self.price or 0) + self.benefits)


def week_of(day: date, rate: Rate | None) -> date:
    """Return the first day of the work week that a day is in."""
    first = Weekday.values.index((rate and rate.week_starts_on) or Weekday.SUNDAY)
    return day - timedelta(days=(day.weekday() - first) % 7)
