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


TYPES = [MinValueValidator(1), MaxValueValidator(7)]


def counted(number: int, kind: str) -> str:
    """`1 engine`, `3 hazmat units`."""
    noun = ResourceKind(kind).label.lower()
    if kind in {ResourceKind.HAZMAT, ResourceKind.OVERHEAD, ResourceKind.OTHER}:
        noun += " unit"
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Capability(models.Model):
    """What a resource is, in the terms by which it is ordered."""

    name = models.CharField(max_length=200, help_text="Its call sign, such as Engine 41.")
    kind = models.CharField(max_length=30, choices=ResourceKind, default=ResourceKind.OTHER)
    type = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=TYPES,
        help_text="1 is the most capable.",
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

    scope_column = "agency_id"
    nameable_by_id = True

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="resources")
    # The name as it is compared, so that E-41 and e 41 are one unit.
    call_sign = models.CharField(max_length=600)
    latitude = models.FloatField(
        null=True, blank=True, validators=LATITUDE, help_text="Of its station."
    )
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    is_in_service = models.BooleanField(default=True)
    rested_at = models.DateTimeField(
        null=True, blank=True, help_text="It cannot leave before this."
    )
    works_until = models.DateTimeField(
        null=True, blank=True, help_text="When its work days run out, if they do."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "call_sign"], name="call_sign_once")
        ]


class CrewMember(Posting):
    """A person's time on a unit's crew. A check-in takes a copy of the crew as it is then."""

    scope_column = "agency_id"

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="crew")
    is_leader = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["person"], condition=CURRENT, name="on_one_crew")
        ]
