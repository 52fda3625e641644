"""The public view of a release. Public pages, feeds and PDFs use only this."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils import timezone

from agencies.jurisdictions.sketch import sketch
from console.mac.information.public.translations import WORDS, site_language
from core.times import text_in
from mac.information.alerts.areas import shapes_reached
from mac.information.alerts.models import AlertMessage
from mac.information.releases import public
from mac.information.releases.blanks.places import area_in
from mac.information.releases.models import Release, Text
from mac.information.releases.queries import made_public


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
        """The text in the reader's most preferred language, or else the original text."""
        written = {each.language: each for each in self.texts}
        return next(
            (written[each] for each in [*self.languages, *written] if each in written), None
        )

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
        return text_in(site_language(self.languages), moment, self._release.incident.time_zone)


def public_releases(exercise: bool) -> QuerySet[Release]:
    messages = Prefetch("alert_messages", AlertMessage.objects.defer("document"))
    return made_public(exercise=exercise).prefetch_related("corrections", messages)
