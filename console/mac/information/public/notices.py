"""The public view of a release. Public pages, feeds and PDFs use only this."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils import timezone

from agencies.jurisdictions.sketch import sketch
from console.mac.information.public.situation.current import ALERT, level_of
from console.mac.information.public.translations import WORDS, clock_text, site_language, text_for
from mac.information.alerts.areas import shapes_reached
from mac.information.alerts.models import AlertMessage
from mac.information.evacuation.models import ZoneStatus
from mac.information.evacuation.notices.wording import MAX_TITLE_LENGTH, area_names
from mac.information.releases import public
from mac.information.releases.blanks.places import area_in
from mac.information.releases.models import Release, Text
from mac.information.releases.queries import made_public
from mac.information.site.changes import Changes, changes_in
from mac.information.site.spotting import in_order


@dataclass(frozen=True)
class Notice:
    _release: Release
    languages: tuple[str, ...]

    @property
    def id(self) -> str:
        return str(self._release.id)

    @property
    def status(self) -> str:
        return self._release.status

    @property
    def kind(self) -> str:
        return self._release.kind

    @property
    def path(self) -> str:
        return self._release.public_path

    @property
    def issuer(self) -> str:
        return self._release.issuer

    @property
    def published_at(self) -> datetime:
        assert self._release.published_at
        return self._release.published_at

    @property
    def changed_at(self) -> datetime:
        return public.changed_at(self._release)

    @property
    def published(self) -> str:
        return self._local(self.published_at)

    @property
    def words(self) -> dict[str, str]:
        return WORDS[site_language(self.languages)]

    @property
    def kind_name(self) -> str:
        return self.words[self.kind]

    @cached_property
    def texts(self) -> list[Text]:
        return public.public_texts(self._release)

    @property
    def text(self) -> Text | None:
        return text_for(self.languages, self.texts)

    @property
    def level(self) -> str:
        return level_of(self._release)

    @property
    def level_name(self) -> str:
        return self.words[self.level]

    @property
    def is_all_clear(self) -> bool:
        return bool(self.texts) and self.level == ZoneStatus.LIFTED

    @property
    def is_until_lifted(self) -> bool:
        return self.level not in {ALERT, ZoneStatus.LIFTED}

    @property
    def ending(self) -> tuple[str, str, str]:
        """The heading, the note and the link's label that stand in for withdrawn text."""
        later, how = public.correction_of(self._release), self.status
        if later and (later.lifts or self._release.replaced_by_id or _zones_left(later)):
            how = "lifted" if level_of(later) == ZoneStatus.LIFTED else "replaced"
        link = "read_correction" if how == Release.Status.CORRECTED else "read_newer"
        return self.words[how], self.words[f"was_{how}"], self.words[link]

    @property
    def corrects_words(self) -> str:
        if _zones_left(self._release):
            return self.words["narrows"]
        return self.words["lifts" if self._release.lifts else "corrects"]

    @cached_property
    def changes(self) -> Changes | None:
        if self.text and self._release.corrects and not self._release.lifts:
            return changes_in(self._release, self.text.language)
        return None

    @property
    def new_wording(self) -> str:
        if self.changes is None or _zones_left(self._release):
            return ""
        return " ".join(self.changes.sentences)

    @property
    def other_changes(self) -> list[str]:
        if left := _zones_left(self._release):
            names = area_names({"zones": left}, site_language(self.languages))
            fitting = (each for each in names if len(each) <= MAX_TITLE_LENGTH)
            return [self.words["zones_left"].format(next(fitting, names[-1]))]
        return (
            [self.words[f"changed_{each}"] for each in self.changes.parts] if self.changes else []
        )

    @property
    def correction_note(self) -> str:
        """What it corrects and what changed, as plain text. It is empty for any other release."""
        if not (self.text and self.corrects):
            return ""
        quoted = self.new_wording and f"{self.words['now_says']} “{in_order(self.new_wording)}”"
        replaces = f"{self.corrects_words} {self.corrects.published}."
        return " ".join(filter(None, [replaces, quoted, *self.other_changes]))

    @property
    def attachments(self) -> list[dict[str, Any]]:
        return public.public_attachments(self._release, "")

    @property
    def corrects(self) -> "Notice | None":
        return Notice(self._release.corrects, self.languages) if self._release.corrects else None

    @property
    def correction(self) -> "Notice | None":
        correction = public.correction_of(self._release)
        return Notice(correction, self.languages) if correction else None

    @cached_property
    def alert(self) -> dict[str, Any] | None:
        alert = public.public_alert(self._release, "")
        if alert and self.text:
            alert["area_description"] = area_in(self.text.language, alert["area_description"])
        return alert

    @property
    def alert_expiration_text(self) -> str:
        if self.alert is None:
            return ""
        term = self.words["until" if self.is_in_effect else "expired"]
        return f"{term} {self._local(self.alert['expires_at'])}"

    @property
    def is_in_effect(self) -> bool:
        return bool(self.alert and self.alert["expires_at"] > timezone.now())

    @cached_property
    def map(self) -> dict[str, Any] | None:
        terms = self._release.alert
        return sketch(shapes_reached(terms)) if self.alert and terms else None

    def _local(self, moment: datetime) -> str:
        return clock_text(site_language(self.languages), moment, self._release.incident.time_zone)


def _zones_left(notice: Release) -> list[dict[str, Any]]:
    """Return the zones that a newer notice took, if that is why this one was published again."""
    earlier = notice.corrects
    if not (notice.evacuation and earlier and earlier.evacuation):
        return []
    kept = {each["id"] for each in notice.evacuation["zones"]}
    return [each for each in earlier.evacuation["zones"] if each["id"] not in kept]


def public_releases(exercise: bool) -> QuerySet[Release]:
    messages = Prefetch("alert_messages", AlertMessage.objects.defer("document"))
    return made_public(exercise=exercise).prefetch_related("corrections", messages)
