from datetime import timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.jurisdictions.models import Jurisdiction
from core.records import VIEW_DIRECTORY, Record, Tenure
from incidents.attachments.models import StoredFile

# For an alert that does not say when it expires.
USUAL_LIFE = timedelta(hours=24)


class AlertFeed(Tenure):
    """An address from which MACS fetches alerts."""

    name = models.CharField(max_length=200)
    url = models.CharField(max_length=2000, help_text="Of an Atom feed, or of one CAP document.")
    minutes = models.PositiveSmallIntegerField(
        default=5,
        validators=[MinValueValidator(1), MaxValueValidator(1440)],
        help_text="Between polls.",
    )
    error = models.TextField(blank=True, help_text="What went wrong at the last poll.")
    # Neither is journalled, since they change with each poll.
    polled_at = models.DateTimeField(null=True, blank=True)
    # For each of its entries, by mark: how many tries have failed, or null once it is taken.
    entries = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.name


class ReceivedAlert(Record):
    """A public CAP message from someone else. Its words are those of its English `info`, if any."""

    class Standing(models.TextChoices):
        CURRENT = "current"
        SUPERSEDED = "superseded"
        CANCELLED = "cancelled"
        DELISTED = "delisted", "No longer in its feed"

    read_right = VIEW_DIRECTORY

    # A digest of the sender, the identifier and the instant, by which others refer to it.
    key = models.CharField(max_length=64, unique=True)
    sender = models.TextField()
    identifier = models.TextField()
    sent_at = models.DateTimeField()
    status = models.CharField(max_length=20, help_text="CAP's: `Actual`, `Exercise`, `Test`...")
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
    expires_at = models.DateTimeField(db_index=True, help_text="A day on, if it does not say.")
    area_description = models.TextField(blank=True)
    geometry = models.JSONField(null=True, blank=True)
    jurisdictions = models.ManyToManyField(Jurisdiction, related_name="+", blank=True)
    is_summary = models.BooleanField(
        default=False, help_text="It is a feed's entry about an alert."
    )
    feed = models.ForeignKey(
        AlertFeed, models.PROTECT, null=True, blank=True, related_name="alerts"
    )
    # The id and time of the feed's entry that led to it, so that it can end with that entry.
    entry = models.CharField(max_length=64, blank=True)
    original = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.headline or self.event or f"{self.message_type} from {self.sender}"


class AlertReference(models.Model):
    """An Update's or a Cancel's mention of an earlier message, which may not have come yet."""

    alert = models.ForeignKey(ReceivedAlert, models.PROTECT, related_name="references")
    key = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return f"Reference by {self.alert}"
