from datetime import timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.jurisdictions.models import Jurisdiction
from core.records import VIEW_DIRECTORY, Record, Tenure
from incidents.base.attachments.models import StoredFile

# How long an alert lasts if it has no expiration time.
DEFAULT_LIFETIME = timedelta(hours=24)


class AlertFeed(Tenure):
    """A URL that MACS polls for alerts."""

    subject_kind = "alert_feed"

    name = models.CharField(max_length=200)
    url = models.CharField(
        max_length=2000, help_text="The URL of an Atom feed or of one CAP document."
    )
    minutes = models.PositiveSmallIntegerField(
        default=5,
        validators=[MinValueValidator(1), MaxValueValidator(1440)],
        help_text="Minutes between polls.",
    )
    error = models.TextField(blank=True, help_text="What went wrong at the last poll.")
    # The next two fields are not journaled, because they change with each poll.
    polled_at = models.DateTimeField(null=True, blank=True)
    # Maps each entry's fingerprint to its number of failed attempts, or to null once it is stored.
    entries = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.name


class ReceivedAlert(Record):
    """A public CAP message from another sender.

    Its text comes from its English `info` block, if it has one.
    """

    class Standing(models.TextChoices):
        CURRENT = "current"
        SUPERSEDED = "superseded"
        CANCELLED = "cancelled", "Canceled"
        DELISTED = "delisted", "No longer in its feed"

    subject_kind = "received_alert"
    read_right = VIEW_DIRECTORY

    # A hash of the sender, identifier and sent time, which other messages use to refer to it.
    key = models.CharField(max_length=64, unique=True)
    sender = models.TextField()
    identifier = models.TextField()
    sent_at = models.DateTimeField()
    status = models.CharField(
        max_length=20, help_text="The CAP status, such as `Actual`, `Exercise` or `Test`."
    )
    message_type = models.CharField(max_length=20)
    standing = models.CharField(max_length=20, choices=Standing, default=Standing.CURRENT)
    sender_name = models.TextField(blank=True)
    event = models.TextField(blank=True)
    headline = models.TextField(blank=True)
    description = models.TextField(blank=True)
    instruction = models.TextField(blank=True)
    urgency = models.TextField(blank=True)
    severity = models.TextField(blank=True)
    certainty = models.TextField(blank=True)
    expires_at = models.DateTimeField(
        db_index=True, help_text="Defaults to 24 hours after the alert was sent."
    )
    area_description = models.TextField(blank=True)
    geometry = models.JSONField(null=True, blank=True)
    jurisdictions = models.ManyToManyField(Jurisdiction, related_name="+", blank=True)
    is_summary = models.BooleanField(
        default=False, help_text="True if this is a feed's summary of an alert, not the full alert."
    )
    feed = models.ForeignKey(
        AlertFeed, models.PROTECT, null=True, blank=True, related_name="alerts"
    )
    # Identifies the feed entry that the alert came from, by ID and time, so that the alert can end
    # when the entry is removed.
    entry = models.CharField(max_length=64, blank=True)
    original = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.headline or self.event or f"{self.message_type} from {self.sender}"


class AlertReference(models.Model):
    """An Update or Cancel message's reference to an earlier one, which may not have arrived yet."""

    alert = models.ForeignKey(ReceivedAlert, models.PROTECT, related_name="references")
    key = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return f"Reference by {self.alert}"
