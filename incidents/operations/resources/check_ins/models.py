from datetime import datetime, timedelta
from typing import TypedDict

from django.core.validators import MaxValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import Capability, Resource
from agencies.people.models import Person
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import WhenMerged
from incidents.operations.organization.chart.models import Element

# Matches units that are ordered or on scene, and have not been released.
COMMITTED = models.Q(released_at=None)
ON_SCENE = COMMITTED & models.Q(checked_in_at__isnull=False)

# Matches units that are out of service for a reason that rest will not fix.
UNFIT = models.Q(out_for__in=["mechanical", "staffing"])
MAX_ASSIGNMENT_LENGTH = timedelta(days=14)
FULL_REST = timedelta(hours=8)


class CrewEntry(TypedDict):
    """A crew member. `person` is None for a name that is not on the agency's roster."""

    person: str | None
    name: str
    grade: str


def count_heads(crew: list[object], personnel: int | None) -> int | None:
    """Return the crew size, or None if only the leader is known, since a leader is rarely alone."""
    return max(len(crew) if len(crew) > 1 else 0, personnel or 0) or None


class CheckIn(Capability, Commitment):
    """One unit's or one person's time at an incident, from being ordered to returning home."""

    class Status(models.TextChoices):
        ORDERED = "ordered"
        EN_ROUTE = "en_route", "En route"
        AVAILABLE = "available"
        ASSIGNED = "assigned"
        IN_TRANSITION = "in_transition", "In transition"
        OUT_OF_SERVICE = "out_of_service", "Out of service"
        RELEASED = "released"
        TRAVELLING = "travelling", "Traveling"
        HOME = "home"

    class OutFor(models.TextChoices):
        REST = "rest"
        REHAB = "rehab"
        MECHANICAL = "mechanical"
        STAFFING = "staffing"

    subject_kind = "check_in"
    when_merged = WhenMerged.HAS_STEP

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    leader = models.CharField(max_length=200, blank=True)
    crew = models.JSONField(default=list, blank=True)
    contact = models.CharField(
        max_length=200, blank=True, help_text="A phone number or a radio channel."
    )
    location = models.CharField(max_length=500, blank=True, help_text="Where the unit checked in.")
    order_number = models.CharField(max_length=60, blank=True)

    status = models.CharField(max_length=20, choices=Status, default=Status.AVAILABLE)
    status_since = models.DateTimeField(null=True, blank=True)
    out_for = models.CharField(max_length=20, choices=OutFor, blank=True)
    element = models.ForeignKey(
        Element,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="check_ins",
        help_text=(
            "The unit's place in the organization, or null if it reports directly to command."
        ),
    )
    task = models.CharField(
        max_length=500, blank=True, help_text="The task in the unit's open order."
    )
    place = models.CharField(
        max_length=200, blank=True, help_text="The location in the unit's latest order."
    )
    air_psi = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MaxValueValidator(10_000)],
        help_text="The lowest cylinder pressure in the crew.",
    )
    air_reported_at = models.DateTimeField(null=True, blank=True)

    working_since = models.DateTimeField(
        null=True, blank=True, help_text="Null while the unit is resting."
    )
    rested_at = models.DateTimeField(
        null=True,
        blank=True,
        help_text="When the unit's latest rest period is, or would have been, long enough.",
    )
    works_until = models.DateTimeField(
        null=True, blank=True, help_text="The unit's last work day, if it is not day 14."
    )
    surplus_since = models.DateTimeField(null=True, blank=True)
    release_hold = models.CharField(
        max_length=500,
        blank=True,
        help_text="What is delaying the release, such as hose still laid or a debriefing.",
    )

    ordered_at = models.DateTimeField(null=True, blank=True)
    expected_at = models.DateTimeField(null=True, blank=True)
    checked_in_at = models.DateTimeField(
        null=True, blank=True, help_text="Null until the unit arrives."
    )
    released_at = models.DateTimeField(null=True, blank=True)
    # The accounts of crew members who left their agency while the unit was in the hazard zone. They
    # can still call for help until it comes out. This is not recorded in the journal.
    leavers_in_zone = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = "check-in"
        # The EOC picture's resource counts are read from this index alone.
        indexes = [
            models.Index(
                fields=["incident", "released_at", "kind", "checked_in_at", "personnel"],
                name="units_by_kind",
            ),
            models.Index(fields=["agency", "released_at"], name="units_by_release"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["resource", "is_exercise"],
                condition=COMMITTED,
                name="resource_in_one_place",
            ),
            models.UniqueConstraint(
                fields=["person", "is_exercise"], condition=COMMITTED, name="person_in_one_place"
            ),
            models.CheckConstraint(
                condition=models.Q(resource=None) ^ models.Q(person=None), name="unit_or_person"
            ),
        ]

    @property
    def is_on_scene(self) -> bool:
        return self.checked_in_at is not None and self.released_at is None

    @property
    def last_work_at(self) -> datetime | None:
        return self.works_until or (
            self.checked_in_at and self.checked_in_at + MAX_ASSIGNMENT_LENGTH
        )

    @property
    def headcount(self) -> int | None:
        return count_heads(self.crew, self.personnel)

    @property
    def assignment(self) -> str:
        return ", ".join(filter(None, [str(self.element or ""), self.task, self.place]))


def rest_complete_at(began_at: datetime, ended_at: datetime) -> datetime:
    """Return when rest is complete: one hour for every two hours worked, up to a full night."""
    return ended_at + min(max(ended_at - began_at, timedelta(0)) / 2, FULL_REST)
