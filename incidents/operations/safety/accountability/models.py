from typing import TypedDict

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.records import CURRENT, Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

# The minimum number of people who may enter, and who must stand by outside (two in, two out). A
# crew of unknown size is assumed to have this many.
MIN_CREW_SIZE = 2


class ZoneEntry(IncidentRecord, Tenure):
    """A crew's time in the hazard zone. It ends only when someone reports that the crew is out."""

    subject_kind = "zone_entry"
    when_merged = WhenMerged.MOVES

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="zone_entries")
    place = models.CharField(max_length=200, blank=True)
    people = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1000)],
        help_text="Defaults to the whole crew.",
    )
    is_hazardous_atmosphere = models.BooleanField(default=True)

    class Meta:
        verbose_name_plural = "zone entries"
        constraints = [
            models.UniqueConstraint(fields=["check_in"], condition=CURRENT, name="in_the_zone_once")
        ]

    def __str__(self) -> str:
        return f"{self.check_in} in the hazard zone"


class PostHolder(TypedDict):
    """A commander or staff member whom a PAR counts by name, because no check-in covers them."""

    person: str
    name: str
    post: str
    answered_by: str
    answered_at: str | None


class RollCall(IncidentRecord, Tenure):
    """A personnel accountability report (PAR), or roll call.

    It covers every unit on scene and everyone who holds a post, including those who arrive or are
    appointed after it starts.
    """

    class Cause(models.TextChoices):
        ROUTINE = "routine"
        MAYDAY = "mayday"
        EVACUATION = "evacuation"
        RETREAT = "retreat"
        MISSING_PERSON = "missing_person", "Someone missing"
        DEFENSIVE = "defensive", "Going defensive"
        CHANNEL_CHANGE = "channel_change", "Channel change"

    class Outcome(models.TextChoices):
        COMPLETE = "complete", "All accounted for"
        RESTARTED = "restarted"
        ABANDONED = "abandoned", "Ended by command"

    subject_kind = "roll_call"
    when_merged = WhenMerged.STAYS

    cause = models.CharField(max_length=20, choices=Cause, default=Cause.ROUTINE)
    unanswered = models.PositiveIntegerField(
        default=0, help_text="The units and post holders that have not answered."
    )
    post_holders = models.JSONField(default=list, blank=True)
    missing = models.JSONField(default=list, blank=True)
    outcome = models.CharField(max_length=20, choices=Outcome, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="one_roll_call")
        ]

    def __str__(self) -> str:
        return f"PAR ({self.get_cause_display().lower()})"

    @property
    def awaited(self) -> list[PostHolder]:
        return [each for each in self.post_holders if not each["answered_at"]]


class RollCallAnswer(IncidentRecord):
    """One unit's latest answer to a PAR."""

    subject_kind = "roll_call_answer"
    when_merged = WhenMerged.STAYS

    roll_call = models.ForeignKey(RollCall, models.PROTECT, related_name="answers")
    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="+")
    missing = models.JSONField(default=list, blank=True)
    answered_by = models.CharField(max_length=200)
    answered_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["roll_call", "check_in"], name="one_answer_per_unit")
        ]

    def __str__(self) -> str:
        return f"Answer for {self.check_in}"


class MissingPerson(IncidentRecord, Tenure):
    """A person who was reported missing.

    Only a report that they have been found ends this record. A PAR never does.
    """

    subject_kind = "missing_person"
    when_merged = WhenMerged.MOVES

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="missing_persons")
    name = models.CharField(max_length=200)
    assignment = models.TextField(blank=True, help_text="The person's last assignment.")
    reported_by = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.name if self.check_in.person_id else f"{self.name} of {self.check_in}"
