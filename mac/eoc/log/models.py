from django.db import models

from core.accounts.models import Account
from core.records import AnyScopeRecord
from incidents.base.log.models import LogEntry
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.models import Eoc, EocRecord


class EocLogEntry(EocRecord):
    """An entry in an EOC's own log. It also goes on the ICS 214 of its author's seat."""

    subject_kind = "eoc_log_entry"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="log_entries")
    text = models.TextField(max_length=10_000)
    seat = models.ForeignKey(
        EocSeat,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The default is the seat that the author was signed in to.",
    )
    sign_in = models.ForeignKey(SeatSignIn, models.PROTECT, null=True, blank=True, related_name="+")
    author = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    author_name = models.CharField(max_length=200)
    occurred_at = models.DateTimeField()
    is_exercise = models.BooleanField(
        default=False,
        help_text="By default, true while all of the EOC's open incidents are exercises.",
    )

    class Meta:
        verbose_name = "EOC log entry"
        verbose_name_plural = "EOC log entries"
        indexes = [models.Index(fields=["eoc", "occurred_at"], name="eoc_log_in_order")]

    def __str__(self) -> str:
        return self.text


class SignificantEvent(AnyScopeRecord):
    """A log entry that an EOC has picked out for everyone's attention and for its report.

    It is in the same scope as the entry, so that it is hidden whenever the entry is.
    """

    subject_kind = "significant_event"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="significant_events")
    eoc_log_entry = models.ForeignKey(
        EocLogEntry, models.PROTECT, null=True, blank=True, related_name="significant_events"
    )
    log_entry = models.ForeignKey(
        LogEntry,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="An entry in an incident's log.",
    )
    text = models.TextField(max_length=10_000, help_text="The entry's text, as amended.")
    occurred_at = models.DateTimeField()
    promoted_by = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.text

    @property
    def entry(self) -> EocLogEntry | LogEntry:
        entry = self.eoc_log_entry or self.log_entry
        assert entry
        return entry

    @property
    def is_exercise(self) -> bool:
        entry = self.entry
        return entry.incident.is_exercise if isinstance(entry, LogEntry) else entry.is_exercise
