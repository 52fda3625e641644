from django.db import models

from agencies.directory.models import Agency
from agencies.people.models import Person
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import IncidentRecord, WhenMerged


class Participation(IncidentRecord):
    """An agency's participation in an incident.

    The agency's members can see the incident until the agency is released.
    """

    class Role(models.TextChoices):
        JURISDICTIONAL = "jurisdictional"
        ASSISTING = "assisting"
        COOPERATING = "cooperating"

    class Status(models.TextChoices):
        EXPECTED = "expected"
        PRESENT = "present"
        RELEASED = "released"

    subject_kind = "participation"
    when_merged = WhenMerged.HAS_STEP

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    role = models.CharField(
        max_length=20,
        choices=Role,
        default=Role.ASSISTING,
        help_text=(
            "An assisting agency provides resources. A cooperating agency provides other support."
        ),
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.EXPECTED)
    has_jurisdiction = models.BooleanField(
        default=False,
        help_text="Whether this is the lead agency, or has authority at the incident's location.",
    )
    notes = models.TextField(max_length=2000, blank=True)
    expected_at = models.DateTimeField(null=True, blank=True)
    checked_in_at = models.DateTimeField(null=True, blank=True)
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "agency"], name="participation_once")
        ]

    def __str__(self) -> str:
        return str(self.agency)


class Contact(models.Model):
    """The name and contact details of a person who represents an agency."""

    name = models.CharField(max_length=200)
    title = models.CharField(max_length=100, blank=True)
    has_authority = models.BooleanField(
        default=False, help_text="Can make decisions for the agency."
    )
    phone = models.CharField(max_length=60, blank=True)
    email = models.EmailField(blank=True)
    radio = models.CharField(max_length=100, blank=True, help_text="A channel or a call sign.")
    constraints = models.TextField(
        max_length=2000,
        blank=True,
        help_text="What the agency cannot do, or must be consulted about.",
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Representative(Contact, Commitment):
    """An agency's representative, checked in with the liaison officer.

    Someone who covers several incidents has one record at each.
    """

    class Status(models.TextChoices):
        PRESENT = "present"
        CHECKED_OUT = "checked_out", "Checked out"

    subject_kind = "representative"
    when_merged = WhenMerged.HAS_STEP

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    location = models.CharField(max_length=500, blank=True, help_text="Where to find them.")
    relief_due_at = models.DateTimeField(null=True, blank=True)
    relieves = models.OneToOneField(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The representative who checks out as this one checks in.",
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.PRESENT)
    checked_in_at = models.DateTimeField()
    checked_out_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "person"],
                condition=models.Q(status="present"),
                name="representative_once",
            )
        ]
