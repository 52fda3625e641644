from datetime import UTC

from django.db import models
from django.utils import timezone

from core.records import AnyScopeRecord, Tenure


class RoadClosure(AnyScopeRecord, Tenure):
    """A stretch of road that is closed in both directions until someone reopens it.

    It belongs to an incident or an EOC. It keeps its own copy of the line, so it
    outlasts the streets that it was picked from.
    """

    subject_kind = "road_closure"

    name = models.CharField(max_length=200, help_text="The road, and which part of it.")
    reason = models.CharField(max_length=500, blank=True, help_text="Why it is closed.")
    expected_reopening_at = models.DateTimeField(
        null=True, blank=True, help_text="The road stays closed after this, until it is reopened."
    )
    geometry = models.JSONField(help_text="A GeoJSON MultiLineString.")
    is_exercise = models.BooleanField(
        default=False, help_text="It reroutes only the units that go to exercises."
    )
    published = models.JSONField(
        null=True,
        blank=True,
        help_text="What the public sees: the closure as it was when it was last approved.",
    )
    published_at = models.DateTimeField(null=True, blank=True)
    published_by = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def is_overdue(self) -> bool:
        expected = self.expected_reopening_at
        return self.ended_at is None and expected is not None and expected <= timezone.now()

    @property
    def as_public(self) -> dict[str, object]:
        """What approving it now would show the public."""
        expected = self.expected_reopening_at
        return {
            "name": self.name,
            "reason": self.reason,
            "expected_reopening_at": expected and expected.astimezone(UTC).isoformat(),
            "geometry": self.geometry,
        }

    @property
    def has_unpublished_changes(self) -> bool:
        return self.published is not None and self.published != self.as_public
