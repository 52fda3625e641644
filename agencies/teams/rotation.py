from dataclasses import dataclass
from datetime import datetime, timedelta

from agencies.people.queries import agency_zone
from agencies.teams.models import Team
from core.times import add_wall_clock


@dataclass(frozen=True)
class Turn:
    starts_at: datetime
    ends_at: datetime


def turn_of(team: Team, now: datetime) -> Turn | None:
    """The team's turn on call that is under way, or else its next. Turns keep the wall clock."""
    first, zone = team.on_call_from, agency_zone(team.agency)
    if first is None:
        return None
    cycle = timedelta(days=team.rotation_days)
    # One early, since a change of the clocks moves a turn by an hour.
    number = max((now - first) // cycle - 1, 0)
    while True:
        starts_at = add_wall_clock(first, number * cycle, zone)
        ends_at = add_wall_clock(starts_at, timedelta(days=team.on_call_days), zone)
        if ends_at > now:
            return Turn(starts_at, ends_at)
        number += 1
