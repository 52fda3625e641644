from django.db import models

from core.accounts.models import Account
from incidents.base.incident.models import IncidentRecord, WhenMerged


class LogEntry(IncidentRecord):
    """An entry in an incident's log. A mistaken entry is struck, and stays readable."""

    subject_kind = "log_entry"
    when_merged = WhenMerged.HAS_STEP

    text = models.TextField(max_length=10_000)
    author = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    author_name = models.CharField(max_length=200)
    occurred_at = models.DateTimeField()
    struck_at = models.DateTimeField(null=True, blank=True)
    strike_reason = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "log entries"

    def __str__(self) -> str:
        return self.text
