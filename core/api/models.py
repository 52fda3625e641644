from django.conf import settings
from django.db import models
from django.utils import timezone


class StoredReply(models.Model):
    """The response to a write with an Idempotency-Key. It commits together with the write."""

    account = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, db_index=False)
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    headers = models.JSONField()
    body = models.BinaryField()
    is_encrypted = models.BooleanField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["account", "key"], name="reply_once")]

    def __str__(self) -> str:
        return self.key
