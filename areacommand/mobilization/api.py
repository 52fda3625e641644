from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.people.api import NamesPerson
from agencies.teams.api import TeamViewSet
from agencies.teams.rotation import on_call_period
from areacommand.mobilization import actions
from areacommand.mobilization.lineup import line_up
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.serializers import MobilizationSerializer, ReadinessSerializer
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import VIEW


@route("teams")
class MobilizableTeamViewSet(TeamViewSet):
    @extend_schema(responses=ReadinessSerializer)
    @action(detail=True)
    def readiness(self, request: Request, **kwargs: str) -> Response:
        """Whether the team is deployed or on call, and who would go if it were sent now."""
        team, now = self.get_object(), timezone.now()
        turn = on_call_period(team, now)
        state = {
            "is_mobilized": team.mobilizations.current().exists(),
            "is_on_call": bool(turn and turn.starts_at <= now),
            "turn": turn,
            "line_up": line_up(team, now) if self.viewer.may(VIEW, team.ref) else [],
        }
        return Response(ReadinessSerializer(state).data)


class NewMobilization(ModelInput):
    class Meta:
        model = Mobilization
        fields = ["id", "team", "delegation", "in_briefing", "takes_command"]


class HandBack(NamesPerson):
    out_briefing = serializers.CharField(
        max_length=10_000, style={"base_template": "textarea.html"}
    )


@route("mobilizations")
class MobilizationViewSet(RecordViewSet):
    serializer_class = MobilizationSerializer
    filterset_fields = ["incident", "team"]

    create = Operation(actions.mobilize, NewMobilization)
    hand_back = Operation(actions.hand_back, HandBack)
