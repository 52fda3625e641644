from django.db import models

from agencies.jurisdictions.models import Jurisdiction
from agencies.profiles.models import FollowsProfile
from core.records import CURRENT, VIEW_DIRECTORY, Scope, Tenure
from core.times import validate_time_zone


class Discipline(models.TextChoices):
    FIRE = "fire"
    LAW_ENFORCEMENT = "law_enforcement", "Law enforcement"
    EMS = "ems", "Emergency medical services"
    HAZMAT = "hazmat", "Hazardous materials"
    SEARCH_AND_RESCUE = "search_and_rescue", "Search and rescue"
    PUBLIC_WORKS = "public_works", "Public works"
    PUBLIC_HEALTH = "public_health", "Public health"
    EMERGENCY_MANAGEMENT = "emergency_management", "Emergency management"


class Agency(Scope, FollowsProfile):
    """An organization that can participate in incidents. Any account can look up agencies."""

    class Kind(models.TextChoices):
        LOCAL = "local"
        STATE = "state"
        FEDERAL = "federal"
        TRIBAL = "tribal"
        INTERAGENCY = "interagency"
        NONGOVERNMENTAL = "nongovernmental"
        PRIVATE = "private"
        OTHER = "other"

    subject_kind = "agency"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=200, db_index=True)
    code = models.CharField(
        max_length=40, unique=True, help_text="Must be unique. Stored in uppercase."
    )
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OTHER)
    state = models.CharField(max_length=40, blank=True, help_text="The state or province.")
    time_zone = models.CharField(
        max_length=64,
        blank=True,
        validators=[validate_time_zone],
        help_text=(
            "The default time zone for the agency's incidents, if their jurisdiction has none."
        ),
    )
    is_provisional = models.BooleanField(
        default=False,
        help_text="The agency was added by name at an incident and has not been verified yet.",
    )
    requires_second_factor = models.BooleanField(
        default=False,
        help_text="Members must enter a code from an authenticator app when they sign in.",
    )
    may_publish = models.BooleanField(
        default=False,
        help_text="A MACS administrator allows it to publish releases without having authority.",
    )

    class Meta:
        verbose_name_plural = "agencies"

    def __str__(self) -> str:
        return self.name


class Authority(Tenure):
    """An agency's responsibility for one discipline in one jurisdiction."""

    subject_kind = "authority"
    scope_column = "agency_id"
    read_right = VIEW_DIRECTORY

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="authorities")
    jurisdiction = models.ForeignKey(Jurisdiction, models.PROTECT, related_name="authorities")
    discipline = models.CharField(max_length=30, choices=Discipline, default=Discipline.FIRE)

    class Meta:
        verbose_name_plural = "authorities"
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "jurisdiction", "discipline"],
                condition=CURRENT,
                name="authority_once",
            )
        ]

    def __str__(self) -> str:
        discipline = self.get_discipline_display().lower()
        return f"{self.agency} for {discipline} in {self.jurisdiction}"
