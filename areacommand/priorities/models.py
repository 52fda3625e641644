from uuid import UUID

from django.db import models

from core.records import AnyScopeRecord


class Ranking(AnyScopeRecord):
    """One decision on the order of an area command's or an EOC's incidents."""

    subject_kind = "ranking"

    incidents = models.JSONField(blank=True)
    weights = models.JSONField()
    is_override = models.BooleanField(
        help_text="Whether the order differs from what the scores suggest."
    )
    reason = models.TextField(max_length=2000, blank=True)
    decided_by = models.CharField(max_length=200)
    decided_at = models.DateTimeField()
    taken_from = models.CharField(
        max_length=200,
        blank=True,
        default="",
        help_text="The EOC that decided the order, if an area command took it from one.",
    )

    def __str__(self) -> str:
        return f"Ranking by {self.decided_by}"

    @property
    def incident_ids(self) -> list[UUID]:
        return [UUID(each["incident"]) for each in self.incidents]
