from hashlib import sha256
from typing import Any

import orjson
from django.db import models

from core.records import Tenure
from mac.eoc.staffing.models import Eoc, EocRecord

VIEW_REPORTS = "view_situation_reports"
DRAFT_REPORTS = "draft_situation_reports"
APPROVE_REPORTS = "approve_situation_reports"

# The parts that staff write, with their headings.
NARRATIVE = {"summary": "Summary", "actions": "Actions taken", "outlook": "Outlook"}
UNISSUED = models.Q(status__in=["draft", "submitted"])

# What a report says, as plain JSON values. `facts/gathering.py` describes it.
Content = dict[str, Any]


class EocReport(EocRecord):
    """An EOC's situation report. An incident's own is a `SituationReport`."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        SUBMITTED = "submitted"
        ISSUED = "issued"
        RETRACTED = "retracted"

    subject_kind = "eoc_report"
    read_right = VIEW_REPORTS

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="reports")
    is_exercise = models.BooleanField(
        default=False,
        help_text="By default, true while all of the EOC's open incidents are exercises.",
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    number = models.PositiveIntegerField(
        null=True, blank=True, help_text="Given when it is issued. Exercises have their own series."
    )
    version = models.PositiveIntegerField(
        default=0, help_text="Increases whenever the narrative or the figures change."
    )
    as_of = models.DateTimeField(help_text="When its figures were read from the record.")
    summary = models.TextField(
        max_length=10_000, blank=True, help_text="What elected officials read first."
    )
    actions = models.TextField(max_length=10_000, blank=True)
    outlook = models.TextField(max_length=10_000, blank=True)
    digest = models.CharField(max_length=64, help_text="The SHA-256 hash of its stored content.")
    prepared_by = models.CharField(max_length=200)
    comment = models.TextField(
        max_length=2000, blank=True, help_text="Why it was returned or retracted."
    )
    approved_by = models.CharField(max_length=200, blank=True)
    issued_at = models.DateTimeField(null=True, blank=True)
    waiting = models.PositiveIntegerField(default=0, help_text="Emails that have yet to be sent.")
    delivered = models.PositiveIntegerField(default=0, help_text="Accepted by the mail server.")
    failed = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True, help_text="Why an email has not been delivered.")

    class Meta:
        verbose_name = "EOC situation report"
        constraints = [
            models.UniqueConstraint(
                fields=["eoc", "is_exercise", "number"], name="eoc_report_number_once"
            ),
            models.UniqueConstraint(
                fields=["eoc", "is_exercise"], condition=UNISSUED, name="one_draft_eoc_report"
            ),
        ]

    def __str__(self) -> str:
        name = f"Situation report {self.number}" if self.number else "Draft situation report"
        return f"{name} (exercise)" if self.is_exercise else name

    @property
    def is_draft(self) -> bool:
        return self.issued_at is None

    @property
    def narrative(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in NARRATIVE}


class EocReportContent(models.Model):
    """What a report says. It never changes once the report is issued.

    The journal holds only its digest, so that an incident that is restricted later can be left out
    when the report is read, and the digest still proves it.
    """

    report = models.OneToOneField(
        EocReport, models.PROTECT, primary_key=True, related_name="stored"
    )
    # JSON stored as text, because these exact bytes are hashed.
    text = models.TextField()

    def __str__(self) -> str:
        return str(self.report)

    @property
    def digest(self) -> str:
        return sha256(self.text.encode()).hexdigest()

    @property
    def content(self) -> Content:
        content: Content = orjson.loads(self.text)
        return content


class EocReportList(EocRecord, Tenure):
    """The addresses that are emailed each of an EOC's situation reports."""

    subject_kind = "eoc_report_list"
    read_right = VIEW_REPORTS

    name = models.CharField(max_length=200, default="Distribution list")
    addresses = models.JSONField(default=list, blank=True)
    takes_exercises = models.BooleanField(default=False)

    class Meta:
        verbose_name = "distribution list"

    def __str__(self) -> str:
        return self.name
