from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone

from core.records import AnyScopeRecord

# A running import reports its progress far more often than this.
STALLED_AFTER = timedelta(minutes=1)


class Import(AnyScopeRecord):
    """One import run that changed something. It belongs to the account that ran it."""

    subject_kind = "import"

    kind = models.CharField(max_length=40)
    files = models.JSONField(default=list)
    total = models.PositiveIntegerField(help_text="The number of records to be stored.")
    created = models.PositiveIntegerField(default=0)
    updated = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    rejected = models.PositiveIntegerField(default=0)
    finished_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Import of {self.kind}"

    @property
    def stored(self) -> int:
        return self.created + self.updated

    @property
    def stalls_at(self) -> datetime:
        return self.updated_at + STALLED_AFTER

    @property
    def was_interrupted(self) -> bool:
        return not self.finished_at and timezone.now() > self.stalls_at
