from uuid import UUID

from django.db import models

from agencies.teams.models import Team
from areacommand.delegations.models import Delegation, within_same_complex
from core.prepared import fetch
from core.records import CURRENT, Tenure
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import Incident, WhenMerged


class Mobilization(Commitment, Tenure):
    """A team's time at an incident, under one agency's delegation of authority."""

    subject_kind = "mobilization"
    when_merged = WhenMerged.STAYS

    team = models.ForeignKey(Team, models.PROTECT, related_name="mobilizations")
    delegation = models.ForeignKey(Delegation, models.PROTECT, related_name="+")
    in_briefing = models.TextField(
        max_length=10_000, help_text="The agency's briefing to the incoming team."
    )
    out_briefing = models.TextField(max_length=10_000, blank=True)
    takes_command = models.BooleanField(
        default=True, help_text="False if the team serves while the agency keeps command."
    )
    people = models.JSONField(default=list, blank=True)
    unfilled = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["team", "is_exercise"], condition=CURRENT, name="team_in_one_place"
            ),
            models.UniqueConstraint(
                fields=["delegation"], condition=CURRENT, name="one_team_per_delegation"
            ),
        ]

    def __str__(self) -> str:
        return str(self.team)

    @property
    def person_ids(self) -> set[UUID]:
        return set(map(UUID, self.people))


def mobilizations_at(incident: Incident) -> list[Mobilization]:
    """Return the teams at an incident, and at all that share its command."""
    return fetch(
        lambda i: (
            Mobilization.objects.current()
            .filter(within_same_complex("incident", i))
            .select_related("team", "delegation__agency")
            .order_by("started_at")
        ),
        incident,
    )
