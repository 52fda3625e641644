"""A blank's type decides what can go in it, and how that is written in each language."""

import re
from dataclasses import dataclass

from django.db import models

from mac.information.releases.blanks.numbers import number_in, read_number
from mac.information.releases.blanks.places import MAX_PLACE_LENGTH, is_place, place_in
from mac.information.releases.blanks.times import instant_in, time_in


class BlankType(models.TextChoices):
    PLACE = "place", "Place"
    TIME = "time", "Time"
    NUMBER = "number", "Number"
    PHONE = "phone", "Phone number"
    ANY = "any", "Place, time, number or phone number"


_HINTS = {
    BlankType.PLACE: (
        f"a place's name, capitalized like Mill Road, in up to {MAX_PLACE_LENGTH} characters"
    ),
    BlankType.TIME: "a time, such as 18:00, 6 pm tomorrow or 2026-01-07T18:00",
    BlankType.NUMBER: "a number, such as 1200 or 12.5",
    BlankType.PHONE: "a phone number, such as 211 or 555-555-0100",
    BlankType.ANY: "a place's name, a time, a number or a phone number",
}
# A blank that does not state its type gets one from the last word of its name.
_IMPLIED_TYPES = {
    word: blank_type
    for blank_type, words in {
        BlankType.PLACE: "place area areas zone zones route road street shelter location address "
        "incident agency",
        BlankType.TIME: "time deadline until as_of",
        BlankType.NUMBER: "count acres personnel injuries fatalities percent_contained "
        "people_evacuated structures_destroyed",
        BlankType.PHONE: "phone telephone hotline phone_number",
    }.items()
    for word in words.split()
}
_PHONE = re.compile(
    r"[2-9]-?1-?1|(\+?1[ .-]?)?(\(\d{3}\) ?|\d{3}[ .-]?)?\d{3}[ .-]?\d{4}( x\d{1,5})?"
    r"|\+\d([ -]?\d){7,14}",
    re.ASCII,
)


@dataclass(frozen=True)
class Blank:
    """A placeholder, written as `{{name}}` or `{{name:type}}`."""

    name: str
    type: BlankType
    is_type_stated: bool = False

    @classmethod
    def parse(cls, placeholder: str) -> "Blank":
        name, _, stated = (each.strip() for each in placeholder.rpartition(":"))
        if name and stated.lower() in BlankType.values:
            return cls(name, BlankType(stated.lower()), is_type_stated=True)
        name = placeholder.strip()
        words = re.split(r"[\W_]+", name.lower())
        implied = _IMPLIED_TYPES.get("_".join(words[-2:])) or _IMPLIED_TYPES.get(words[-1])
        return cls(name, implied or BlankType.ANY)

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def hint(self) -> str:
        return _HINTS[self.type]

    def type_of(self, value: str) -> BlankType | None:
        """Return the type of the value, or None if this blank does not take it."""
        matches = {
            BlankType.NUMBER: read_number(value) is not None,
            BlankType.PHONE: _PHONE.fullmatch(value),
            BlankType.TIME: instant_in("en", value, "UTC") or time_in("en", value),
            BlankType.PLACE: is_place(value),
        }
        allowed = matches if self.type == BlankType.ANY else [self.type]
        return next((each for each in allowed if matches[each]), None)

    def write(self, value: str, language: str, zone: str, *, translate: bool) -> str | None:
        """Write the value for a text, or return None if it takes a person to translate it."""
        match self.type_of(value):
            case BlankType.TIME:
                instant = instant_in(language, value, zone)
                return instant or (time_in(language, value) if translate else value)
            case BlankType.NUMBER if self.type == BlankType.NUMBER or not value.isdigit():
                return number_in(language, read_number(value) or 0)
            case BlankType.PLACE if translate:
                return place_in(language, value)
        return value
