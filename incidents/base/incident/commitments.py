"""An exercise uses real units and people, but only other exercises treat them as taken."""

from collections.abc import Sequence
from typing import Any

from django.db import models

from incidents.base.incident.models import Incident, IncidentRecord

REAL_NATURES = (Incident.Nature.ACTUAL.value, Incident.Nature.PLANNED_EVENT.value)
# Matches the records of any incident that is not an exercise.
REAL = models.Q(incident__nature__in=REAL_NATURES)


def competing_natures(incident: Incident | None) -> Sequence[str]:
    """Return the natures of the incidents that share resources with this one, or with real ones."""
    return (Incident.Nature.EXERCISE.value,) if incident and incident.is_exercise else REAL_NATURES


def competing_with(incident: Incident | None) -> models.Q:
    """Match the records of the incidents that share resources with this one, including itself."""
    return models.Q(incident__nature__in=competing_natures(incident))


class Commitment(IncidentRecord):
    """A record that ties up a unit, person or team: once in reality, and once among exercises."""

    # Only for constraints, which cannot read the incident. Null in rows from release 0.1.0.
    is_exercise = models.BooleanField(null=True, blank=True)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.is_exercise is None:
            self.is_exercise = self.incident.is_exercise
        super().save(*args, **kwargs)
