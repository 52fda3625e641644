from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.geometry import LATITUDE, LONGITUDE, distance_km
from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged

KM_PER_NAUTICAL_MILE = 1.852


class FlightRestriction(IncidentRecord, Tenure):
    """A circular area of airspace, from the ground up, reserved for an incident's aircraft."""

    subject_kind = "flight_restriction"
    when_merged = WhenMerged.MOVES

    latitude = models.FloatField(validators=LATITUDE)
    longitude = models.FloatField(validators=LONGITUDE)
    radius_nautical_miles = models.FloatField(
        default=5, validators=[MinValueValidator(0.1), MaxValueValidator(200)]
    )
    ceiling_feet = models.PositiveIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(60_000)], help_text="Above sea level."
    )
    notice = models.CharField(max_length=60, blank=True, help_text="The NOTAM number.")

    def __str__(self) -> str:
        return f"Flight restriction of {self.radius_nautical_miles:g} NM {self.notice}".strip()

    def overlaps(self, other: "FlightRestriction") -> bool:
        distance = distance_km(self.latitude, self.longitude, other.latitude, other.longitude)
        combined_radius = self.radius_nautical_miles + other.radius_nautical_miles
        return bool(distance < combined_radius * KM_PER_NAUTICAL_MILE)
