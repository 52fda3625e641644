from django.db import models

from agencies.people.models import Person
from mac.information.jic.models import JicRecord
from mac.information.releases.models import Release


class MediaInquiry(JicRecord):
    """A reporter's question."""

    class Status(models.TextChoices):
        OPEN = "open"
        ANSWERED = "answered"

    subject_kind = "media_inquiry"

    outlet = models.CharField(max_length=200)
    reporter = models.CharField(max_length=200, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    question = models.TextField(max_length=10_000)
    received_at = models.DateTimeField()
    due_at = models.DateTimeField(null=True, blank=True, help_text="The reporter's deadline.")
    owner = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    owner_name = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    answer = models.TextField(
        max_length=10_000, blank=True, help_text="What the reporter was told."
    )
    release = models.ForeignKey(
        Release,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The release that the reporter was given.",
    )
    answered_by = models.CharField(max_length=200, blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "media inquiries"

    def __str__(self) -> str:
        return f"Inquiry from {self.outlet}"


class Rumour(JicRecord):
    """A rumor: false or unconfirmed information that is circulating."""

    subject_kind = "rumour"

    text = models.TextField(max_length=2000)
    source = models.CharField(max_length=500, blank=True, help_text="Where it was seen or heard.")
    heard_at = models.DateTimeField()
    release = models.ForeignKey(
        Release,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The release that answers the rumor once it is published.",
    )
    dismissed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "rumor"

    def __str__(self) -> str:
        return self.text
