from datetime import datetime
from enum import Enum, auto
from typing import ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.directory.models import Agency, Discipline
from agencies.jurisdictions.models import Jurisdiction
from agencies.profiles.models import FollowsProfile
from core.geometry import LATITUDE, LONGITUDE, AreaColumns
from core.journal.models import Event
from core.observations import ObservedTimeField
from core.records import Record, Scope
from core.times import validate_time_zone
from incidents.base.incident.kinds import TRAITS, Feature, Traits


class Incident(Scope, FollowsProfile):
    """An occurrence that agencies respond to. It keeps a copy of its lead agency's profile."""

    class Kind(models.TextChoices):
        WILDLAND_FIRE = "wildland_fire", "Wildland fire"
        STRUCTURE_FIRE = "structure_fire", "Structure fire"
        VEHICLE_FIRE = "vehicle_fire", "Vehicle fire"
        PRESCRIBED_FIRE = "prescribed_fire", "Prescribed fire"
        HAZMAT = "hazmat", "Hazardous materials"
        MASS_CASUALTY = "mass_casualty", "Mass casualty"
        TECHNICAL_RESCUE = "technical_rescue", "Technical rescue"
        SEARCH = "search"
        MARINE = "marine"
        AIRCRAFT = "aircraft"
        FLOOD = "flood"
        STORM = "storm"
        TORNADO = "tornado"
        WINTER_STORM = "winter_storm", "Winter storm"
        HURRICANE = "hurricane"
        EARTHQUAKE = "earthquake"
        HEAT = "heat", "Extreme heat"
        OUTAGE = "outage", "Utility outage"
        LAW_ENFORCEMENT = "law_enforcement", "Law enforcement"
        PUBLIC_HEALTH = "public_health", "Public health"
        CYBER = "cyber", "Cyber incident"
        PLANNED_EVENT = "planned_event", "Planned event"
        OTHER = "other"

    class Nature(models.TextChoices):
        ACTUAL = "actual"
        EXERCISE = "exercise"
        PLANNED_EVENT = "planned_event", "Planned event"

    class Status(models.TextChoices):
        OPEN = "open"
        CLOSED = "closed"

    subject_kind = "incident"
    open_to_administrator = False
    effective_time_field = "started_at"

    number = models.CharField(max_length=20, unique=True)
    name = models.CharField(max_length=200)
    agency = models.ForeignKey(
        Agency, models.PROTECT, null=True, related_name="+", help_text="The lead agency."
    )
    kind = models.CharField(max_length=30, choices=Kind, default=Kind.OTHER)
    discipline = models.CharField(
        max_length=30,
        choices=Discipline,
        default=Discipline.FIRE,
        help_text="Agencies with authority for this discipline have jurisdiction.",
    )
    nature = models.CharField(max_length=20, choices=Nature, default=Nature.ACTUAL)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN, db_index=True)
    is_restricted = models.BooleanField(
        default=False, help_text="Visible only to its commanders, staff and named accounts."
    )
    description = models.TextField(max_length=10_000, blank=True)
    location = models.CharField(max_length=500, blank=True, help_text="An address or a landmark.")
    latitude = models.FloatField(null=True, blank=True, validators=LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    origin = models.ForeignKey(
        Jurisdiction,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The jurisdiction where the incident reportedly started.",
    )
    default_jurisdiction = models.ForeignKey(
        Jurisdiction,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The EOC's county, which holds the incident while nothing else says where it is.",
    )
    jurisdictions = models.ManyToManyField(
        Jurisdiction,
        related_name="incidents",
        help_text="The jurisdictions that its origin, location and latest perimeter touch.",
    )
    time_zone = models.CharField(max_length=64, validators=[validate_time_zone])
    started_at = models.DateTimeField(db_index=True)
    alarm = models.PositiveSmallIntegerField(default=1, validators=[MaxValueValidator(20)])
    command_level = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="The level that command set. When null, the profile derives it from the alarm.",
    )
    complexity = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="The incident type: 5 is the simplest, and 1 is the most complex.",
    )
    sitrep_hours = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="The hours between required situation reports, if any."
    )
    sitreps_owed_from = models.DateTimeField(null=True, blank=True)
    merged_into = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="duplicates",
        help_text="The surviving incident, if this one was merged as a duplicate.",
    )
    closed_at = models.DateTimeField(null=True, blank=True)
    struck_at = models.DateTimeField(
        null=True, blank=True, help_text="When it was struck, if it was opened by mistake."
    )
    external_id = models.CharField(
        max_length=200, blank=True, help_text="The incident's id in the system that it came from."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["external_id"], condition=~models.Q(external_id=""), name="external_id_once"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def was_concealed_after(self, moment: datetime) -> bool:
        restrictions = Event.objects.filter(subject_id=self.id, type="incident.restricted")
        return self.is_restricted and restrictions.filter(recorded_at__gte=moment).exists()

    @property
    def traits(self) -> Traits:
        return TRAITS[self.kind]

    @property
    def is_open(self) -> bool:
        return self.status == self.Status.OPEN

    @property
    def is_exercise(self) -> bool:
        return self.nature == self.Nature.EXERCISE

    @property
    def can_be_scheduled(self) -> bool:
        """Whether its start may be in the future, as a planned event's or an exercise's may."""
        return self.nature != self.Nature.ACTUAL

    @property
    def is_routine_call(self) -> bool:
        """Whether it was dispatched as a call that a few companies handle with no organization."""
        is_escalated = self.alarm > 1 or (self.command_level or 1) > 1
        return self.traits.has(Feature.ROUTINE) and not is_escalated

    @property
    def marked_name(self) -> str:
        """The name, marked if it is an exercise, for places where nothing else shows that."""
        return f"{self.name} (exercise)" if self.is_exercise else self.name


class WhenMerged(Enum):
    """What becomes of a duplicate incident's records of one kind when it is merged."""

    # They move to the surviving incident as they are.
    MOVES = auto()
    # They describe how the duplicate was run, so they stay with it.
    STAYS = auto()
    # Their capability has a merge step that decides.
    HAS_STEP = auto()


class IncidentRecord(Record):
    """A record that belongs to an incident."""

    scope_column = "incident_id"
    when_merged: ClassVar[WhenMerged] = WhenMerged.STAYS

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class Perimeter(IncidentRecord, AreaColumns):
    """An incident's extent at one time. The latest perimeter determines its jurisdictions."""

    subject_kind = "perimeter"
    when_merged = WhenMerged.HAS_STEP
    effective_time_field = "observed_at"

    observed_at = ObservedTimeField()

    def __str__(self) -> str:
        return "Perimeter"
