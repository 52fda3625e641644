from uuid import uuid4

from django.db import models
from django.utils import timezone


class Delivery(models.Model):
    """One message for one address. It is not journalled, or a webhook would report on itself."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        DELIVERED = "delivered"
        FAILED = "failed"
        WITHDRAWN = "withdrawn"

    id = models.UUIDField(primary_key=True, default=uuid4)
    channel = models.CharField(max_length=20)
    sender_id = models.UUIDField(help_text="The mailing or the webhook.")
    position = models.BigIntegerField(help_text="Among its sender's. For a webhook, the `seq`.")
    address = models.CharField(max_length=2000)
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    tries = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, help_text="Of its next try.")
    tried_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True, help_text="Why its last try failed.")

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            models.UniqueConstraint(fields=["sender_id", "position"], name="delivered_once")
        ]
        indexes = [models.Index(fields=["channel", "status", "due_at"], name="deliveries_due")]

    def __str__(self) -> str:
        return f"Delivery to {self.address}"
