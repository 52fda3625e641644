"""Keep a restored installation from reusing incident numbers that were issued after the backup."""

import re
from argparse import ArgumentTypeError
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils import timezone

from core.journal.models import Counter

MIN_SKIPPED = 1000
# A number's year is local to its incident, so it can differ from the year in UTC.
TIME_ZONE_MARGIN = timedelta(days=1)


class IncidentNumber(NamedTuple):
    year: int
    serial: int

    def __str__(self) -> str:
        return f"{self.year}-{self.serial:06}"


def parse_number(text: str) -> IncidentNumber:
    if not (match := re.fullmatch(r"(\d{4})-(\d{1,9})", text.strip())):
        raise ArgumentTypeError("Enter an incident number such as 2026-000123.")
    return IncidentNumber(int(match[1]), int(match[2]))


def skip_lost_numbers(made_at: datetime, last_issued: Iterable[IncidentNumber]) -> None:
    """Continue after each year's last number, or skip one a minute if that is not known."""
    now, known, restored = timezone.now(), dict(sorted(last_issued)), _counters()
    skipped = MIN_SKIPPED + max(now - made_at, timedelta(0)) // timedelta(minutes=1)
    since = range((made_at - TIME_ZONE_MARGIN).year, (now + TIME_ZONE_MARGIN).year + 1)
    for year in {*restored, *since, *known}:
        reached = restored.get(year, 0)
        serial = max(reached, known.get(year, reached + skipped))
        Counter.write(f"{Counter.INCIDENTS}{year}", serial)


def next_numbers() -> list[IncidentNumber]:
    return [IncidentNumber(year, serial + 1) for year, serial in sorted(_counters().items())]


def _counters() -> dict[int, int]:
    counters = Counter.objects.filter(name__regex=rf"^{Counter.INCIDENTS}\d+$")
    return {int(each.name.removeprefix(Counter.INCIDENTS)): each.value for each in counters}
