from django.db import models

from core.records import AnyScopeRecord


class Meeting(AnyScopeRecord):
    """A meeting of an incident, an area command or an EOC."""

    subject_kind = "meeting"

    title = models.CharField(max_length=200)
    starts_at = models.DateTimeField()
    location = models.CharField(max_length=500, blank=True)
    agenda = models.TextField(max_length=10_000, blank=True)
    period = models.UUIDField(
        null=True, blank=True, db_index=True, help_text="The period that the meeting prepares for."
    )
    # How long before the period the meeting starts, so that it can move when the period moves.
    lead = models.DurationField(null=True, blank=True)
    reminded_at = models.DateTimeField(null=True, blank=True)
    cancelled_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.title
