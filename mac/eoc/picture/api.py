from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from areacommand.oversight.models import AreaCommand
from areacommand.oversight.serializers import AreaCommandSerializer, AreaIncidentSerializer
from core.api.fields import Reference
from core.api.inputs import MomentQuery
from core.api.routing import route
from core.api.views import BaseViewSet
from core.journal.past import Past
from core.rules.serializers import AdvisorySerializer
from incidents.base.incident.serializers import IncidentSerializer
from incidents.complexes.api import TotalsSerializer
from incidents.complexes.serializers import ComplexIncidentSerializer
from incidents.logistics.requests.serializers import ResourceRequestSerializer
from incidents.operations.command.commanders.serializers import (
    CommanderSerializer,
    CommandSerializer,
)
from incidents.operations.command.objectives.serializers import ObjectiveSetSerializer
from incidents.operations.command.situation.serializers import SituationReportSerializer
from incidents.operations.liaison.participation.serializers import ParticipationSerializer
from incidents.operations.safety.emergencies.serializers import EmergencySerializer
from incidents.planning.periods.serializers import OperationalPeriodSerializer
from mac.eoc.picture.past import read_past_picture
from mac.eoc.picture.queries import read_picture
from mac.eoc.staffing.models import Eoc


class IncidentPictureSerializer(serializers.Serializer[Any]):
    incident = IncidentSerializer()
    eoc_priority = serializers.IntegerField(allow_null=True)
    area_incident = AreaIncidentSerializer(allow_null=True)
    complex_incident = ComplexIncidentSerializer(allow_null=True)
    command = CommandSerializer(allow_null=True)
    objective_set = ObjectiveSetSerializer(allow_null=True, help_text="The objectives in effect.")
    unfilled_requests = ResourceRequestSerializer(many=True)
    commanders = CommanderSerializer(many=True)
    participations = ParticipationSerializer(many=True)
    resources = serializers.DictField(
        child=serializers.IntegerField(),
        source="tally.by_kind",
        help_text="How many of each kind are on scene.",
    )
    personnel = serializers.IntegerField(
        source="tally.personnel", help_text="The people checked in with those resources."
    )
    operational_period = OperationalPeriodSerializer(allow_null=True)
    situation_report = SituationReportSerializer(allow_null=True)
    advisories = AdvisorySerializer(many=True)
    emergencies = EmergencySerializer(many=True)


class PictureSerializer(serializers.Serializer[Any]):
    incidents = IncidentPictureSerializer(many=True)
    area_commands = AreaCommandSerializer(many=True)
    totals = TotalsSerializer()
    figures = serializers.DictField(
        child=serializers.FloatField(),
        source="totals.figures",
        help_text="The sum of each figure in the latest situation reports, by field name.",
    )
    cursor = serializers.IntegerField()


class PictureQuery(MomentQuery):
    eoc = Reference(queryset=Eoc.objects.all(), required=False)
    area_command = Reference(queryset=AreaCommand.objects.all(), required=False)


@route("picture")
class PictureViewSet(BaseViewSet):
    @extend_schema(parameters=[PictureQuery], responses=PictureSerializer, operation_id="picture")
    def list(self, request: Request) -> Response:
        """List open incidents by priority: all that you can see, or an EOC's or area command's."""
        query = PictureQuery.read(request.query_params, context={"view": self})
        at, as_recorded = query.pop("at", None), query.pop("as_recorded", False)
        if at:
            picture = read_past_picture(Past(self.viewer, at, as_recorded), **query)
        else:
            picture = read_picture(self.viewer, **query)
        return Response(PictureSerializer(picture).data)
