"""Work, rest, and how long a unit may stay."""

from datetime import datetime, timedelta

LONGEST_ASSIGNMENT = timedelta(days=14)
FULL_REST = timedelta(hours=8)


def rested_after(began_at: datetime, ended_at: datetime) -> datetime:
    """An hour of rest for two of work, up to a full night's."""
    return ended_at + min(max(ended_at - began_at, timedelta(0)) / 2, FULL_REST)
