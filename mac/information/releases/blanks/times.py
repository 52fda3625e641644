"""Reads the time that was entered for a blank, and writes it for another language."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

from core.times import text_in

_ENGLISH_DAYS = "today tonight tomorrow Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_SPANISH_DAYS = "hoy,esta noche,mañana,lunes,martes,miércoles,jueves,viernes,sábado,domingo"
_DAYS = {
    name.lower(): {"en": english, "es": spanish}
    for english, spanish in zip(_ENGLISH_DAYS.split(), _SPANISH_DAYS.split(","), strict=True)
    for name in (english, spanish)
}
_ENGLISH_MONTHS = (
    "January February March April May June July August September October November December"
)
_SPANISH_MONTHS = (
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
)
_MONTHS = {
    name.lower(): {"en": english, "es": spanish}
    for english, spanish in zip(_ENGLISH_MONTHS.split(), _SPANISH_MONTHS.split(), strict=True)
    for name in (english, english[:3])
}
_HOURS = {"noon": 12, "mediodía": 12, "midnight": 0, "medianoche": 0}
_DAY = re.compile(
    rf"\b(?:(?P<name>{'|'.join(_DAYS)})|(?P<month>{'|'.join(_MONTHS)})\.? (?P<day>[0-3]?[0-9]))\b"
)
_CLOCK = re.compile(
    r"(?:(?P<hour>[01]?[0-9]|2[0-3])(?::?(?P<minute>[0-5][0-9]))? ?(?:(?P<half>[ap])\.? ?m\.?)?"
    rf"|(?P<word>{'|'.join(_HOURS)}))(?: (?P<zone>(?:[ecmph]|ak)[sd]t|utc))?"
)


def instant_in(language: str, text: str, zone: str) -> str | None:
    """Format an ISO 8601 date and time. One that has no offset is in the given zone."""
    if not re.match(r"(19|2[01])\d\d-\d\d-\d\d[T ]\d\d:", text):
        return None
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    return text_in(language, moment.replace(tzinfo=moment.tzinfo or ZoneInfo(zone)), zone)


def time_in(language: str, text: str) -> str | None:
    """Write a time such as "6 pm tomorrow" for the language, or return None if that fails."""
    day = _DAY.search(text.lower())
    rest = re.sub(r",|\b(?:at|on|el|a las?)\b", " ", _DAY.sub(" ", text.lower(), count=1))
    clock = _CLOCK.fullmatch(" ".join(rest.split()))
    if (rest.strip() and not clock) or not (day or clock):
        return None
    parts = [*([_day_in(language, day)] if day else []), *([_clock_of(clock)] if clock else [])]
    return ", ".join(parts) if all(parts) else None


def _day_in(language: str, day: re.Match[str]) -> str:
    if day["name"]:
        return _DAYS[day["name"]].get(language, "")
    month = _MONTHS[day["month"]].get(language)
    return {"en": f"{month} {day['day']}", "es": f"{day['day']} de {month}"}.get(language, "")


def _clock_of(clock: re.Match[str]) -> str:
    hour = _HOURS[clock["word"]] if clock["word"] else int(clock["hour"])
    if clock["half"]:
        if not 1 <= hour <= 12:
            return ""
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    elif not (clock["word"] or clock["minute"]):
        return ""
    # With no a.m. or p.m., "6:00" must not turn into the 24-hour "06:00".
    digits = clock["hour"] if clock["hour"] and not clock["half"] else f"{hour:02}"
    return f"{digits}:{clock['minute'] or '00'} {(clock['zone'] or '').upper()}".strip()
