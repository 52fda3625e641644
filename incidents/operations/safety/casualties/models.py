from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models.functions import Lower

from incidents.base.incident.models import IncidentRecord, WhenMerged


def _capacity() -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MaxValueValidator(10_000)],
        help_text=(
            "The total number of these patients that the hospital can accept, or null if it has "
            "not reported."
        ),
    )


class Hospital(IncidentRecord):
    """A hospital that receives this incident's patients."""

    subject_kind = "hospital"
    when_merged = WhenMerged.HAS_STEP

    name = models.CharField(max_length=200)
    immediate = _capacity()
    delayed = _capacity()
    minor = _capacity()

    class Meta:
        constraints = [models.UniqueConstraint("incident", Lower("name"), name="hospital_once")]

    def __str__(self) -> str:
        return self.name


class Patient(IncidentRecord):
    """A patient, identified only by their triage tag number."""

    class Category(models.TextChoices):
        IMMEDIATE = "immediate"
        DELAYED = "delayed"
        MINOR = "minor"
        DECEASED = "deceased"

    class Status(models.TextChoices):
        TRIAGED = "triaged"
        IN_TREATMENT = "in_treatment", "In treatment"
        TRANSPORTED = "transported"
        DISCHARGED = "discharged", "Discharged on scene"
        STRUCK = "struck"

    subject_kind = "patient"
    when_merged = WhenMerged.HAS_STEP

    tag = models.CharField(
        max_length=40, help_text="Stored in uppercase. Never enter a patient's name."
    )
    category = models.CharField(max_length=20, choices=Category)
    status = models.CharField(max_length=20, choices=Status, default=Status.TRIAGED)
    treatment_area = models.CharField(max_length=120, blank=True)
    ambulance = models.CharField(max_length=200, blank=True)
    hospital = models.ForeignKey(
        Hospital, models.PROTECT, null=True, blank=True, related_name="patients"
    )
    triaged_at = models.DateTimeField()
    left_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "tag"], condition=~models.Q(status="struck"), name="tag_once"
            )
        ]

    def __str__(self) -> str:
        return f"Tag {self.tag}"
