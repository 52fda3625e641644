from hashlib import sha256

import orjson
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import QuerySet
from django.utils.text import Truncator

from core.accounts.models import Account
from core.observations import ObservedTimeField, is_postdated, without_postdated
from core.wording import one_line
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.base.incident.queries import newest_of_each
from incidents.operations.command.situation.figures import FIGURES, Reading


def _count() -> "models.PositiveIntegerField[int | None, int | None]":
    """Define a count field. Null means not reported, which is different from zero."""
    limit = MaxValueValidator(10_000_000)
    return models.PositiveIntegerField(null=True, blank=True, validators=[limit])


class SituationReport(IncidentRecord):
    """An incident's figures at one time."""

    class Growth(models.TextChoices):
        LOW = "low"
        MODERATE = "moderate"
        HIGH = "high"
        EXTREME = "extreme"

    subject_kind = "situation_report"
    when_merged = WhenMerged.HAS_STEP
    effective_time_field = "as_of"

    as_of = ObservedTimeField()
    acres = models.FloatField(null=True, blank=True, validators=[MinValueValidator(0)])
    percent_contained = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(100)]
    )
    growth_potential = models.CharField(max_length=20, choices=Growth, blank=True)
    personnel = _count()
    people_threatened = _count()
    people_evacuated = _count()
    people_sheltered = _count()
    people_missing = _count()
    people_ill = _count()
    attendance = _count()
    injuries = _count()
    fatalities = _count()
    structures_threatened = _count()
    structures_damaged = _count()
    structures_destroyed = _count()
    infrastructure_threatened = _count()
    customers_without_service = _count()
    roads_closed = _count()
    systems_affected = _count()
    is_unified_command = models.BooleanField(
        null=True,
        blank=True,
        help_text="As reported, regardless of the command that is recorded in MACS.",
    )
    summary = models.TextField(max_length=10_000, blank=True)
    weather = models.TextField(max_length=10_000, blank=True)
    outlook = models.TextField(
        max_length=10_000, blank=True, help_text="The projected incident activity."
    )
    planned_actions = models.TextField(max_length=10_000, blank=True)
    is_final = models.BooleanField(default=False)
    author = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="+")
    prepared_by = models.CharField(max_length=200, blank=True)
    approved_by = models.CharField(max_length=500, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    source = models.CharField(
        max_length=200,
        blank=True,
        help_text="The file that the report was imported from. Blank if it was entered in MACS.",
    )
    digest = models.CharField(
        max_length=64,
        blank=True,
        help_text="The SHA-256 hash of the ICS 209 as approved. Blank if version 0.1.0 stored it.",
    )

    class Meta:
        indexes = [models.Index(fields=["incident", "as_of"], name="situation_history")]

    def __str__(self) -> str:
        growth = [f"{self.growth_potential} growth potential"] if self.growth_potential else []
        stated = ", ".join([*map(str, self.readings), *growth])
        return stated or Truncator(one_line(self.summary)).chars(120) or "No figures"

    @property
    def readings(self) -> list[Reading]:
        """The figures that were reported, people first."""
        values = ((each, getattr(self, each.name)) for each in FIGURES.values())
        return [Reading(figure, value) for figure, value in values if value is not None]

    @property
    def people_readings(self) -> list[Reading]:
        return [each for each in self.readings if each.figure.is_about_people]

    @property
    def other_readings(self) -> list[Reading]:
        return [each for each in self.readings if not each.figure.is_about_people]

    @property
    def is_postdated(self) -> bool:
        return is_postdated(self)


class FrozenReport(models.Model):
    """An approved report's ICS 209, as it read when it was approved."""

    report = models.OneToOneField(
        SituationReport, models.PROTECT, primary_key=True, related_name="+"
    )
    sheet = models.JSONField()

    def __str__(self) -> str:
        return str(self.report)

    @property
    def digest(self) -> str:
        # PostgreSQL does not keep the order of keys.
        return sha256(orjson.dumps(self.sheet, option=orjson.OPT_SORT_KEYS)).hexdigest()


def latest_reports(incidents: QuerySet[Incident]) -> QuerySet[SituationReport]:
    return newest_of_each(without_postdated(SituationReport.objects.all()), incidents, by="as_of")


def latest_report(incident: Incident) -> SituationReport | None:
    return latest_reports(Incident.objects.filter(id=incident.id)).first()
