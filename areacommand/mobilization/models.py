from django.db import models

from agencies.teams.models import Team
from areacommand.delegations.models import Delegation
from core.records import CURRENT, Tenure
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import WhenMerged


class Mobilization(Commitment, Tenure):
    """A team's time in command of an incident."""

    subject_kind = "mobilization"
    when_merged = WhenMerged.STAYS

    team = models.ForeignKey(Team, models.PROTECT, related_name="mobilizations")
    delegation = models.ForeignKey(Delegation, models.PROTECT, related_name="+")
    in_briefing = models.TextField(
        max_length=10_000, help_text="The agency's briefing to the incoming team."
    )
    out_briefing = models.TextField(max_length=10_000, blank=True)
    people = models.JSONField(default=list, blank=True)
    unfilled = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["team", "is_exercise"], condition=CURRENT, name="team_in_one_place"
            ),
            models.UniqueConstraint(
                fields=["incident"], condition=CURRENT, name="one_team_at_a_time"
            ),
        ]

    def __str__(self) -> str:
        return str(self.team)
