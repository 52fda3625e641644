from uuid import uuid4

from django.db import models
from django.utils import timezone


class Delivery(models.Model):
    """One message to one address. It is not journaled, or a webhook would trigger itself."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        DELIVERED = "delivered"
        FAILED = "failed"
        WITHDRAWN = "withdrawn"

    id = models.UUIDField(primary_key=True, default=uuid4)
    channel = models.CharField(max_length=20)
    sender_id = models.UUIDField(help_text="The mailing or the webhook.")
    position = models.BigIntegerField(
        help_text="Its position among the sender's deliveries. For a webhook, the event's `seq`."
    )
    address = models.CharField(max_length=2000)
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    tries = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, help_text="When the next attempt is due.")
    tried_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True, help_text="Why the last attempt failed.")

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            models.UniqueConstraint(fields=["sender_id", "position"], name="delivered_once")
        ]
        indexes = [models.Index(fields=["channel", "status", "due_at"], name="deliveries_due")]

    def __str__(self) -> str:
        return f"Delivery to {self.address}"
