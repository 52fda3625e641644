from django.db import models

from core.geometry import AreaColumns
from core.records import VIEW_DIRECTORY, Record
from core.times import validate_time_zone


class Jurisdiction(Record):
    """A territory in which agencies have authority."""

    class Kind(models.TextChoices):
        COUNTRY = "country"
        STATE = "state"
        REGION = "region"
        COUNTY = "county"
        CITY = "city"
        DISTRICT = "district"
        TRIBAL_LAND = "tribal_land", "Tribal land"
        FEDERAL_LAND = "federal_land", "Federal land"
        OTHER = "other"

    subject_kind = "jurisdiction"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=200)
    code = models.CharField(max_length=40, unique=True, help_text="For a county, its FIPS code.")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OTHER)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children"
    )
    time_zone = models.CharField(
        max_length=64,
        blank=True,
        validators=[validate_time_zone],
        help_text="The default time zone for incidents here. If blank, the parent's is used.",
    )

    def __str__(self) -> str:
        return self.name


class Boundary(Record, AreaColumns):
    """A jurisdiction's outline."""

    subject_kind = "boundary"
    read_right = VIEW_DIRECTORY

    jurisdiction = models.OneToOneField(Jurisdiction, models.PROTECT, related_name="boundary")

    class Meta:
        verbose_name_plural = "boundaries"

    def __str__(self) -> str:
        return f"Boundary of {self.jurisdiction}"
