"""An extract on its way in. These rows only track the work, so they are not journaled."""

from uuid import uuid4

from django.conf import settings
from django.db import models
from django.utils import timezone

from agencies.streets.models import StreetArea


class StreetLoad(models.Model):
    class Status(models.TextChoices):
        UPLOADING = "uploading"
        WAITING = "waiting"
        LOADING = "loading"
        LOADED = "loaded"
        UNCHANGED = "unchanged"
        FAILED = "failed"
        CANCELED = "canceled"

    UNFINISHED = (Status.UPLOADING, Status.WAITING, Status.LOADING)

    id = models.UUIDField(primary_key=True, default=uuid4)
    account = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200, help_text="The name of the file.")
    size = models.PositiveBigIntegerField(help_text="The size of the file, in bytes.")
    received = models.PositiveBigIntegerField(
        default=0, help_text="The number of bytes that have arrived."
    )
    whole = models.BooleanField(
        default=False, help_text="Keep all of the file, instead of cutting it to the jurisdictions."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.UPLOADING)
    percent = models.PositiveSmallIntegerField(
        default=0, help_text="About how much of the loading is done."
    )
    attempts = models.PositiveSmallIntegerField(default=0)
    problem = models.JSONField(null=True, blank=True, help_text="Why it failed.")
    street_area = models.ForeignKey(
        StreetArea, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @property
    def is_unfinished(self) -> bool:
        return self.status in self.UNFINISHED

    @property
    def can_retry(self) -> bool:
        """A file that is itself at fault has been discarded."""
        return self.status == self.Status.FAILED and self.received == self.size


class StreetLoadPart(models.Model):
    """Some of an uploaded file. It waits in the database, because a cluster shares no disk."""

    load = models.ForeignKey(StreetLoad, models.CASCADE, related_name="parts")
    offset = models.PositiveBigIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["load", "offset"], name="one_load_part")]

    def __str__(self) -> str:
        return f"Part at byte {self.offset:,}"
