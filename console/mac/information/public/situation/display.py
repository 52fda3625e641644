"""The situation in one reader's language, for the templates."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.utils import timezone

from agencies.jurisdictions.home import installation_zone
from console.mac.information.public.situation.current import Area, Situation
from console.mac.information.public.translations import (
    WORDS,
    board_words,
    clock_text,
    site_language,
    text_for,
)
from mac.information.releases.blanks.places import area_in

# The map's own page has the rest of each list.
SHORT_LIST, SHORT_NOTE_BYTES = 10, 300


@dataclass(frozen=True)
class Display:
    situation: Situation
    languages: tuple[str, ...]
    # The most rows in each list, or None for all of them.
    limit: int | None = None

    @cached_property
    def language(self) -> str:
        return site_language(self.languages)

    @cached_property
    def zone(self) -> str:
        return installation_zone()

    @property
    def has_map(self) -> bool:
        return bool(self.legend or self.has_pins or self.situation.closures)

    @property
    def has_pins(self) -> bool:
        return any(each.latitude is not None for each in self.situation.sites)

    @property
    def legend(self) -> dict[str, str]:
        return {each.level: WORDS[self.language][each.level] for each in self.situation.mapped}

    @property
    def note_length(self) -> int | None:
        return self.limit and SHORT_NOTE_BYTES

    @property
    def is_cut(self) -> bool:
        whole = self.situation
        longest = max(len(whole.mapped), len(whole.sites), len(whole.closures))
        return self.limit is not None and longest > self.limit

    @property
    def areas(self) -> list[dict[str, Any]]:
        return self.rows(self.situation.mapped[: self.limit])

    @property
    def unmapped(self) -> list[dict[str, Any]]:
        return self.rows(self.situation.unmapped[: self.limit])

    @property
    def sites(self) -> list[dict[str, Any]]:
        return [
            {
                "name": site.name,
                "kind": WORDS[self.language][site.kind],
                "status": board_words(self.language, site.status.label),
                "is_open": site.status.value == "open",
                "address": site.address,
                "is_pinned": site.latitude is not None,
                "details": [
                    (board_words(self.language, label), board_words(self.language, text))
                    for label, text in site.details
                ],
                "updated": self.time(site.updated_at),
                "is_evacuated": site.latitude is not None
                and site.longitude is not None
                and any(e.says_to_leave for e in self.situation.at(site.latitude, site.longitude)),
            }
            for site in self.situation.sites[: self.limit]
        ]

    @property
    def closures(self) -> list[dict[str, str]]:
        """An estimate that has passed is left out, since the road is still closed."""
        return [
            {
                "name": each.name,
                "reason": each.reason,
                "reopens": self.time(expected) if expected and expected > timezone.now() else "",
            }
            for each in self.situation.closures[: self.limit]
            for expected in [each.expected_reopening_at]
        ]

    def rows(self, areas: list[Area]) -> list[dict[str, Any]]:
        return [
            {
                "name": each.name if each.is_zone else area_in(self.language, each.name),
                "level": each.level,
                "label": WORDS[self.language][each.level],
                "path": each.path,
                "text": text_for(self.languages, each.texts),
                "since": self.time(each.since),
            }
            for each in areas
        ]

    def time(self, moment: datetime) -> str:
        return clock_text(self.language, moment, self.zone)
