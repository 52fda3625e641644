from dataclasses import dataclass
from datetime import datetime, timedelta

from agencies.people.queries import agency_zone
from agencies.teams.models import Team
from core.times import add_wall_clock


@dataclass(frozen=True)
class OnCallPeriod:
    starts_at: datetime
    ends_at: datetime


def on_call_period(team: Team, now: datetime) -> OnCallPeriod | None:
    """Return the team's current on-call period, or its next one. Periods follow local time."""
    first, zone = team.on_call_from, agency_zone(team.agency)
    if first is None:
        return None
    cycle = timedelta(days=team.rotation_days)
    # Start one cycle early, because a daylight saving time change moves a period by an hour.
    number = max((now - first) // cycle - 1, 0)
    while True:
        starts_at = add_wall_clock(first, number * cycle, zone)
        ends_at = add_wall_clock(starts_at, timedelta(days=team.on_call_days), zone)
        if ends_at > now:
            return OnCallPeriod(starts_at, ends_at)
        number += 1
