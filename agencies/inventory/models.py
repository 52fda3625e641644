from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.people.models import Posting
from core.geometry import LATITUDE, LONGITUDE
from core.records import CURRENT, Record


class ResourceKind(models.TextChoices):
    ENGINE = "engine"
    STRIKE_TEAM = "strike_team", "Engine strike team"
    TRUCK = "truck"
    RESCUE = "rescue"
    AMBULANCE = "ambulance"
    WATER_TENDER = "water_tender", "Water tender"
    HAND_CREW = "hand_crew", "Hand crew"
    DOZER = "dozer"
    HELICOPTER = "helicopter"
    AIR_TANKER = "air_tanker", "Air tanker"
    BOAT = "boat"
    HAZMAT = "hazmat"
    PATROL = "patrol"
    COMMAND_VEHICLE = "command_vehicle", "Command vehicle"
    OVERHEAD = "overhead"
    OTHER = "other"


TYPE_VALIDATORS = [MinValueValidator(1), MaxValueValidator(7)]


def format_count(number: int, kind: str) -> str:
    """Format a count of resources: `1 engine`, `3 hazmat units`."""
    noun = ResourceKind(kind).label.lower()
    if kind in {ResourceKind.HAZMAT, ResourceKind.OVERHEAD, ResourceKind.OTHER}:
        noun += " unit"
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Capability(models.Model):
    """The fields that describe a resource for ordering: its name, kind, type and staffing."""

    name = models.CharField(max_length=200, help_text="The unit's call sign, such as Engine 41.")
    kind = models.CharField(max_length=30, choices=ResourceKind, default=ResourceKind.OTHER)
    type = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=TYPE_VALIDATORS,
        help_text="Type 1 is the most capable.",
    )
    personnel = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(10_000)]
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Resource(Capability, Record):
    """A unit in an agency's inventory."""

    subject_kind = "resource"
    scope_column = "agency_id"
    can_reference_by_id = True

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="resources")
    # The normalized name, used for matching, so that E-41 and e 41 are the same unit.
    call_sign = models.CharField(max_length=600)
    latitude = models.FloatField(
        null=True, blank=True, validators=LATITUDE, help_text="The latitude of the unit's station."
    )
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    is_in_service = models.BooleanField(default=True)
    is_exercise_only = models.BooleanField(
        default=False,
        help_text="An exercise made it up, so MACS never chooses it for a real incident.",
    )
    rested_at = models.DateTimeField(
        null=True,
        blank=True,
        help_text="When the unit's rest ends. It cannot leave before this time.",
    )
    works_until = models.DateTimeField(
        null=True, blank=True, help_text="When the unit's work days run out, if they are limited."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "call_sign"], name="call_sign_once")
        ]


class CrewMember(Posting):
    """A person's assignment to a unit's crew. A check-in copies the crew as of that moment."""

    subject_kind = "crew_member"
    scope_column = "agency_id"

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="crew")
    is_leader = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["person"], condition=CURRENT, name="on_one_crew")
        ]
