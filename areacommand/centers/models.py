from collections.abc import Sequence

from django.db import models

from areacommand.priorities.criteria import usual_weights
from core.records import Ref, Scope
from incidents.base.incident.models import Incident, IncidentRecord


class Ranked(IncidentRecord):
    """An incident's position in an EOC's or area command's priority order."""

    priority = models.PositiveIntegerField(help_text="1 is the highest priority.")

    class Meta:
        abstract = True


def usual_critical_kinds() -> list[str]:
    return ["helicopter", "air_tanker", "strike_team", "hand_crew"]


class Center(Scope):
    """An area command or an EOC. It ranks incidents, allocates resources and decides policy."""

    name = models.CharField(max_length=200)
    location = models.CharField(max_length=500, blank=True)
    critical_kinds = models.JSONField(default=usual_critical_kinds, blank=True)
    weights = models.JSONField(default=usual_weights)

    class Meta:
        abstract = True
        verbose_name = "area command or EOC"

    def __str__(self) -> str:
        return self.name

    @property
    def weights_in_use(self) -> dict[str, int]:
        """A criterion that is newer than the center has its usual weight."""
        return {code: self.weights.get(code, usual) for code, usual in usual_weights().items()}

    @property
    def parent_eoc_ref(self) -> Ref | None:
        """The EOC that policy issues are escalated to."""
        raise NotImplementedError

    def open_incidents(self) -> models.QuerySet[Incident]:
        raise NotImplementedError

    def ranked(self) -> Sequence[Ranked]:
        """Return the priority records of the open incidents, highest priority first."""
        raise NotImplementedError

    def new_priority_record(self, incident: Incident) -> Ranked:
        """Build a priority record for an incident that does not have one yet."""
        raise NotImplementedError
