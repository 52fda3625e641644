from django.db import models

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.models import Person
from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged

# The condition for the calls whose links work, and which let the person see the incident.
ACTIVE = models.Q(call_out__ended_at=None, is_withdrawn=False)


class CallOut(IncidentRecord, Tenure):
    """A request for named officers, or all of a jurisdiction's officers, to respond."""

    subject_kind = "call_out"
    when_merged = WhenMerged.MOVES

    message = models.TextField(max_length=2000, blank=True, help_text="What they are needed for.")
    report_to = models.CharField(max_length=500, blank=True, help_text="Where they should go.")
    jurisdiction = models.ForeignKey(
        Jurisdiction,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Call every officer of the agencies that have authority in this jurisdiction.",
    )

    class Meta:
        verbose_name = "call-out"

    def __str__(self) -> str:
        return f"Call-out of {self.jurisdiction or 'named officers'}"


class CallOutAnswer(IncidentRecord):
    """One officer who has been called out, and their answer."""

    class Status(models.TextChoices):
        WAITING = "waiting", "No answer yet"
        COMING = "coming"
        UNAVAILABLE = "unavailable"

    class Email(models.TextChoices):
        NONE = "none", "Not emailed"
        QUEUED = "queued", "Email queued"
        SENT = "sent", "Emailed"
        FAILED = "failed", "Email failed"

    subject_kind = "call_out_answer"
    when_merged = WhenMerged.MOVES

    call_out = models.ForeignKey(CallOut, models.PROTECT, related_name="answers")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    arrives_at = models.DateTimeField(null=True, blank=True)
    email = models.CharField(max_length=20, choices=Email, default=Email.NONE)
    # Set when the person leaves, or their agency is released. The API shows them as unavailable.
    is_withdrawn = models.BooleanField(default=False)
    # The email sender uses these fields to track retries. They are not recorded in the journal.
    email_due_at = models.DateTimeField(null=True, blank=True, db_index=True)
    email_tries = models.PositiveSmallIntegerField(default=0)

    class Meta:
        verbose_name = "call-out answer"
        constraints = [models.UniqueConstraint(fields=["call_out", "person"], name="called_once")]

    def __str__(self) -> str:
        return self.name
