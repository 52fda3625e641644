"""Work-rest rules and the maximum length of an assignment."""

from datetime import datetime, timedelta

LONGEST_ASSIGNMENT = timedelta(days=14)
FULL_REST = timedelta(hours=8)


def rested_after(began_at: datetime, ended_at: datetime) -> datetime:
    """Return when rest is complete: one hour for every two hours worked, up to a full night."""
    return ended_at + min(max(ended_at - began_at, timedelta(0)) / 2, FULL_REST)
