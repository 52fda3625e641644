from django.db import models

from core.accounts.models import Account
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.command.commanders.models import Decision


class Priority(models.TextChoices):
    LIFE_SAFETY = "life_safety", "Life safety"
    STABILIZATION = "stabilization"
    PROPERTY = "property"


class ObjectiveSet(IncidentRecord):
    """One version of an incident's objectives. A change creates a new version, never an edit."""

    class Status(models.TextChoices):
        PROPOSED = "proposed"
        IN_EFFECT = "in_effect", "In effect"
        SUPERSEDED = "superseded"

    subject_kind = "objective_set"
    when_merged = WhenMerged.STAYS

    version = models.PositiveIntegerField()
    objectives = models.JSONField()
    author = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    status = models.CharField(max_length=20, choices=Status, default=Status.PROPOSED)
    met = models.JSONField(default=list, blank=True)
    awaiting = models.JSONField(default=list, blank=True)
    took_effect_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "version"], name="objectives_version_once"),
            models.UniqueConstraint(
                fields=["incident", "status"],
                condition=~models.Q(status="superseded"),
                name="one_set_of_objectives",
            ),
        ]

    def __str__(self) -> str:
        return f"Objectives version {self.version}"


class Concurrence(Decision):
    """A commander's concurrence with a version of the objectives, or their dissent."""

    subject_kind = "concurrence"
    when_merged = WhenMerged.STAYS

    objective_set = models.ForeignKey(ObjectiveSet, models.PROTECT, related_name="concurrences")
