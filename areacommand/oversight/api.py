from rest_framework import serializers

from agencies.mutual_aid.serializers import kind_list
from areacommand.bases.actions import order_to_base
from areacommand.bases.api import NewBaseOrder
from areacommand.centers.api import CenterViewSet
from areacommand.oversight import actions
from areacommand.oversight.models import DUTIES, AreaCommand
from areacommand.oversight.serializers import (
    CRITICAL,
    EDITABLE_FIELDS,
    AreaCommandSerializer,
    AreaIncidentSerializer,
)
from areacommand.priorities.actions import set_weights
from areacommand.priorities.api import Weights
from areacommand.staff import agreement
from core.api.fields import Reference, RefField
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.incident.models import Incident
from incidents.complexes.api import incident_list


class Convening(Input):
    convener = RefField(
        required=False,
        help_text="`eoc:ID` or `agency:ID`. Required only if you act for more than one.",
    )
    incidents = incident_list(required=False)


class OneIncident(Input):
    incident = Reference(queryset=Incident.objects.all())


class AreaCommandChanges(ModelInput):
    objectives = serializers.ListField(
        child=serializers.CharField(max_length=1000), required=False, max_length=100
    )
    critical_kinds = kind_list(CRITICAL)

    class Meta:
        model = AreaCommand
        fields = EDITABLE_FIELDS


class NewAreaCommand(Convening, AreaCommandChanges):
    class Meta:
        model = AreaCommand
        fields = ["id", *EDITABLE_FIELDS, "convener", "incidents"]


class AgreementText(Input):
    working_agreement = serializers.CharField(
        max_length=10_000, style={"base_template": "textarea.html"}
    )


class AgreementVersion(Input):
    version = serializers.IntegerField()


class AreaDuty(Input):
    duty = serializers.IntegerField(min_value=0, max_value=len(DUTIES) - 1)
    done = serializers.BooleanField(required=False)


@route("area-commands")
class AreaCommandViewSet(CenterViewSet):
    serializer_class = AreaCommandSerializer
    filterset_fields = ["convener"]
    search_fields = ["name"]

    create = Operation(actions.establish_area_command, NewAreaCommand)
    partial_update = Operation(actions.update_area_command, AreaCommandChanges)
    add_incident = Operation(actions.add_incident, OneIncident)
    propose_agreement = Operation(agreement.propose_agreement, AgreementText)
    agree = Operation(agreement.agree, AgreementVersion)
    set_weights = Operation(set_weights, Weights, subject="centre")
    order_to_base = Operation(order_to_base, NewBaseOrder)
    tick = Operation(actions.check_off_area_duty, AreaDuty)
    stand_down = Operation(actions.stand_down, OptionalReason)


@route("area-incidents")
class AreaIncidentViewSet(RecordViewSet):
    serializer_class = AreaIncidentSerializer
    ordering = ["priority"]
    filterset_fields = ["area_command", "incident"]

    end = Operation(actions.remove_incident, OptionalReason)
