from django.db import models

from agencies.people.models import Posting
from core.accounts.models import Account
from core.records import CURRENT, Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class Command(IncidentRecord, Tenure):
    """An incident's command, from when it is established until it is terminated."""

    class Strategy(models.TextChoices):
        OFFENSIVE = "offensive"
        TRANSITION = "transition", "Going defensive"
        DEFENSIVE = "defensive"

    subject_kind = "command"
    when_merged = WhenMerged.HAS_STEP

    radio_name = models.CharField(max_length=220, help_text="For example, Main Street Command.")
    post = models.CharField(
        max_length=500, blank=True, help_text="The location of the command post."
    )
    is_unified = models.BooleanField(default=False)
    mode = models.CharField(max_length=30, blank=True, help_text="One of the profile's modes.")
    mode_since = models.DateTimeField(null=True, blank=True)
    strategy = models.CharField(max_length=20, choices=Strategy, blank=True)
    is_life_hazard = models.BooleanField(
        default=False, help_text="Command has declared that a life is at risk inside."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="one_command")
        ]

    def __str__(self) -> str:
        return self.radio_name


class Commander(IncidentRecord, Posting):
    """The incident commander, or one member of a unified command."""

    subject_kind = "commander"
    when_merged = WhenMerged.STAYS

    command = models.ForeignKey(Command, models.PROTECT, related_name="commanders")
    departure_recorded_by = models.CharField(
        max_length=200,
        blank=True,
        help_text="Who recorded that this commander had gone, if their own agency did not.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "agency"], condition=CURRENT, name="one_commander_per_agency"
            )
        ]


class Recorder(IncidentRecord, Tenure):
    """An account that a commander has named to record their verbal approvals."""

    subject_kind = "recorder"
    when_merged = WhenMerged.STAYS

    commander = models.ForeignKey(Commander, models.PROTECT, related_name="recorders")
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["commander", "account"], condition=CURRENT, name="recorder_once"
            )
        ]

    def __str__(self) -> str:
        return self.name


class Decision(IncidentRecord):
    """One commander's decision on one version of a record. Their latest decision applies."""

    commander = models.ForeignKey(Commander, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    version = models.PositiveIntegerField()
    agrees = models.BooleanField()
    comment = models.TextField(max_length=2000, blank=True)
    decided_at = models.DateTimeField()
    recorded_by = models.CharField(
        max_length=200, blank=True, help_text="Who recorded it, if it was given verbally."
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.name} (verbally, to {self.recorded_by})" if self.recorded_by else self.name
