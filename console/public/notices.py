"""A release as the public may know it. Every public format is made from this and nothing else."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils import timezone

from agencies.jurisdictions.sketch import sketch
from console.public.words import WORDS
from core.times import local_text
from mac.alerts.areas import shapes_reached
from mac.alerts.cap import marked
from mac.alerts.models import AlertMessage, MessageType
from mac.releases.models import Release, Text
from mac.releases.queries import made_public


@dataclass(frozen=True)
class Notice:
    _release: Release
    language: str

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
        return str(self._release.incident.agency or "")

    @property
    def published_at(self) -> datetime:
        assert self._release.published_at
        return self._release.published_at

    @property
    def changed_at(self) -> datetime:
        correction = self.correction
        return self._release.retracted_at or (correction or self).published_at

    @property
    def published(self) -> str:
        return self._local(self.published_at)

    @property
    def words(self) -> dict[str, str]:
        return WORDS.get(self.language, WORDS["en"])

    @property
    def kind_name(self) -> str:
        return self.words[self.kind]

    @cached_property
    def texts(self) -> list[Text]:
        """None, once it has been corrected or retracted."""
        release = self._release
        return [
            Text(each.language, marked(each, each.title, release.is_exercise), each.body)
            for each in (release.texts if self.status == Release.Status.PUBLISHED else ())
        ]

    @property
    def text(self) -> Text | None:
        """In the reader's language, or else the original's."""
        return next(
            (t for t in self.texts if t.language == self.language), next(iter(self.texts), None)
        )

    @property
    def corrects(self) -> "Notice | None":
        return Notice(self._release.corrects, self.language) if self._release.corrects else None

    @property
    def correction(self) -> "Notice | None":
        out = (each for each in self._release.corrections.all() if each.published_at)
        return next((Notice(each, self.language) for each in out), None)

    @cached_property
    def alert(self) -> dict[str, Any] | None:
        terms, sent = self._release.alert, self._release.alert_messages.all()
        message = next((each for each in sent if each.message_type != MessageType.CANCEL), None)
        if not (self.texts and terms and message):
            return None
        return {
            "area_description": terms["area_description"],
            "geometry": terms["geometry"],
            "counties": [each["name"] for each in terms["counties"]],
            "expires_at": message.expires_at,
            "cap": message.public_path,
        }

    @property
    def alert_term(self) -> str:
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
        return local_text(moment, self._release.incident.time_zone)


def public_releases(exercise: bool) -> QuerySet[Release]:
    messages = Prefetch("alert_messages", AlertMessage.objects.defer("document"))
    return made_public(exercise=exercise).prefetch_related("corrections", messages)
