"""What someone entered for a release's blanks."""

from collections.abc import Mapping
from dataclasses import dataclass

from mac.information.releases.blanks.types import Blank
from mac.information.releases.facts import typed_blanks_in
from mac.information.releases.models import Release

TranslatedValues = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Entry:
    """One blank's value for one language."""

    blank: Blank
    language: str
    entered: str
    # The value as the public reads it. None if it still has words in another language.
    written: str | None
    # The request's field that the value came from.
    field: str


def entries_for(
    release: Release,
    language: str,
    values: Mapping[str, str] | None,
    translated_values: TranslatedValues | None,
) -> list[Entry]:
    """Return the values for one language: its own, or else the original's, translated."""
    own, zone = (translated_values or {}).get(language, {}), release.incident.time_zone
    entries = []
    for blank in typed_blanks_in(release):
        if entered := own.get(blank.name):
            field, translate = f"translated_values.{language}.{blank.name}", False
        elif entered := (values or {}).get(blank.name):
            field, translate = f"values.{blank.name}", language != release.language
        else:
            continue
        written = blank.write(entered, language, zone, translate=translate)
        entries.append(Entry(blank, language, entered, written, field))
    return entries
