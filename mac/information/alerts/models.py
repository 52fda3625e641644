from hashlib import sha256

from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from mac.information.releases.models import VIEW_RELEASES, Release, public_root


class MessageType(models.TextChoices):
    ALERT = "Alert", "Alert"
    UPDATE = "Update", "Update"
    CANCEL = "Cancel", "Cancel"


class AlertMessage(IncidentRecord):
    """A CAP message that MACS has published.

    It never changes, and its ID is its CAP `identifier`.
    """

    subject_kind = "alert_message"
    when_merged = WhenMerged.MOVES
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="alert_messages")
    message_type = models.CharField(max_length=10, choices=MessageType)
    sender = models.CharField(max_length=300)
    sent_at = models.DateTimeField()
    expires_at = models.DateTimeField(db_index=True)
    references = models.JSONField(default=list, blank=True)
    # The exact text that a later message uses to refer to this one.
    reference = models.CharField(max_length=400)
    headline = models.CharField(max_length=300)
    is_exercise = models.BooleanField()
    document = models.TextField()
    digest = models.CharField(
        max_length=64,
        blank=True,
        help_text="The SHA-256 hash of the CAP document. Blank if version 0.1.0 published it.",
    )

    def __str__(self) -> str:
        return f"CAP {self.message_type}: {self.headline}"

    @property
    def public_path(self) -> str:
        return f"{public_root(self.is_exercise)}alerts/{self.id}.xml"

    @property
    def has_intact_document(self) -> bool:
        return self.digest in {"", sha256(self.document.encode()).hexdigest()}


def current_alert_messages(*, exercise: bool) -> QuerySet[AlertMessage]:
    """Cancellations, and the alerts of releases that have been neither corrected nor retracted."""
    is_current = Q(message_type=MessageType.CANCEL) | Q(release__status="published")
    return AlertMessage.objects.filter(is_current, is_exercise=exercise).order_by("-sent_at")


def alerts_in_force(incident: Incident) -> list[AlertMessage]:
    """Return the incident's unexpired alerts, other than all-clears and those of zone notices."""
    current = current_alert_messages(exercise=incident.is_exercise).filter(incident=incident)
    alerts = current.filter(expires_at__gt=timezone.now()).exclude(message_type=MessageType.CANCEL)
    alerts = alerts.filter(release__evacuation__isnull=True)
    return [each for each in alerts.select_related("release") if not each.release.is_all_clear]
