from datetime import datetime
from functools import cached_property

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from agencies.positions.models import Qualification
from agencies.teams.models import Team, TeamMember
from agencies.teams.rotation import OnCallPeriod, on_call_period
from areacommand.mobilization.lineup import PositionSlot, line_up
from areacommand.mobilization.models import Mobilization
from console.frame.pages import Page, RecordPage
from console.frame.routing import page_at
from console.incidents.base.incident.remedies import Remedy, with_remedies
from core.access.policy import not_found
from core.records import VIEW
from core.rules.models import Advisory
from incidents.base.incident.commitments import REAL


def with_deployment_status(teams: QuerySet[Team]) -> QuerySet[Team]:
    is_out = Exists(Mobilization.objects.current().filter(REAL, team=OuterRef("pk")))
    return teams.select_related("agency").annotate(is_out=is_out).order_by("type", "name")


@page_at("administration/teams/", name="teams")
class Teams(Page):
    template = "teams/teams.html"
    section = "administration"
    parts = {"teams/_list": [Team, Mobilization]}

    @cached_property
    def now(self) -> datetime:
        return timezone.now()

    @property
    def teams(self) -> list[tuple[Team, OnCallPeriod | None]]:
        teams = list(with_deployment_status(Team.objects.all()))
        self.rights.load(teams)
        return [(team, on_call_period(team, self.now)) for team in teams]


@page_at("teams/<uuid:id>/", name="team")
class TeamPage(RecordPage[Team]):
    model = Team
    template = "teams/team.html"
    section = "administration"
    parts = {
        "incident/_advisories": [Advisory],
        "teams/_team": [Team, TeamMember, Qualification, Mobilization],
    }

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(VIEW, self.record):
            raise not_found(Team)
        self.now = timezone.now()
        self.record = with_deployment_status(Team.objects.all()).get(pk=self.record.id)

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        return with_remedies(None, self.record)

    @property
    def turn(self) -> OnCallPeriod | None:
        return on_call_period(self.record, self.now)

    @property
    def places(self) -> list[PositionSlot]:
        return line_up(self.record, self.now)
