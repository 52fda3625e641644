"""Wall-clock time in a named zone."""

from datetime import UTC, date, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.utils import timezone

from core.problems import Invalid


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in zone_names():
        raise ValidationError("This must be an IANA zone, such as America/Los_Angeles.")


def date_text(day: date, *, year: bool = True) -> str:
    """Format a date for people: `Dec 19, 2026`."""
    return f"{day:%b} {day.day}, {day.year}" if year else f"{day:%b} {day.day}"


def local_text(moment: datetime, zone: str, *, year: bool = True) -> str:
    """Format a time for people, on the 24-hour clock: `Dec 19, 2026, 14:05 PST`."""
    local = moment.astimezone(ZoneInfo(zone))
    return f"{date_text(local, year=year)}, {local:%H:%M %Z}"


def numeric_text(moment: datetime, zone: str) -> str:
    """Format a time with no month's name, for a column that is sorted or for another language."""
    return moment.astimezone(ZoneInfo(zone)).strftime("%Y-%m-%d %H:%M %Z")


def text_in(language: str, moment: datetime, zone: str) -> str:
    """Format a time for the public. Only English text gets an English month."""
    is_english = language.partition("-")[0] == "en"
    return local_text(moment, zone) if is_english else numeric_text(moment, zone)


def choose_expiry(
    asked: datetime | None, *, usual: timedelta, longest: timedelta | None = None
) -> datetime:
    now = timezone.now()
    if asked and asked <= now:
        raise Invalid("That time has already passed.", field="expires_at")
    if asked and longest and asked > now + longest:
        raise Invalid(
            f"The expiration can be at most {longest.days} days from now.", field="expires_at"
        )
    return asked or now + usual


def add_wall_clock(moment: datetime, length: timedelta, zone: str) -> datetime:
    """Add time as the wall clock counts it, so that 1800 plus 12 hours is 0600 on any night."""
    return (moment.astimezone(ZoneInfo(zone)) + length).astimezone(UTC)
