from django.db import models

from agencies.people.models import Person
from incidents.base.incident.models import IncidentRecord, WhenMerged


class GeneralMessage(IncidentRecord):
    """A written message within an incident (ICS 213). Anyone on the incident can read it."""

    subject_kind = "general_message"
    when_merged = WhenMerged.MOVES

    to_person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    to_name = models.CharField(max_length=200, help_text="A name or a position.")
    from_person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    from_name = models.CharField(max_length=200)
    subject = models.CharField(max_length=200)
    text = models.TextField(max_length=20_000)
    sent_at = models.DateTimeField()
    in_reply_to = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="replies"
    )

    def __str__(self) -> str:
        return self.subject
