from collections.abc import Sequence

from django.db import models

from areacommand.priorities.criteria import usual_weights
from core.records import Ref, Scope
from incidents.register.models import Incident, IncidentRecord


class Ranked(IncidentRecord):
    """An incident's place in someone's order of priority."""

    priority = models.PositiveIntegerField(help_text="1 comes first.")

    class Meta:
        abstract = True


def usual_critical_kinds() -> list[str]:
    return ["helicopter", "air_tanker", "strike_team", "hand_crew"]


class Centre(Scope):
    """An area command or an EOC: it ranks incidents, finds them resources, and settles policy."""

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
    def superior(self) -> Ref | None:
        """The EOC to which it sends up a policy issue."""
        raise NotImplementedError

    def open_incidents(self) -> models.QuerySet[Incident]:
        raise NotImplementedError

    def ranked(self) -> Sequence[Ranked]:
        """The places of its open incidents, in order."""
        raise NotImplementedError

    def new_place(self, incident: Incident) -> Ranked:
        """For one of its incidents that has none."""
        raise NotImplementedError
