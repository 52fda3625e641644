from rest_framework import serializers

from areacommand.oversight import actions
from areacommand.oversight.models import AreaCommand
from areacommand.oversight.serializers import AreaCommandSerializer, AreaIncidentSerializer
from core.api.fields import Reference, RefField
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.register.models import Incident


def incident_list(*, required: bool) -> serializers.ListField:
    return serializers.ListField(
        child=Reference(queryset=Incident.objects.all()), required=required, max_length=1000
    )


class Convening(Input):
    convener = RefField(
        required=False, help_text="`eoc:ID` or `agency:ID`. Needed only if you act for several."
    )
    incidents = incident_list(required=False)


class OneIncident(Input):
    incident = Reference(queryset=Incident.objects.all())


class Ranking(OptionalReason):
    incidents = incident_list(required=True)


class NewAreaCommand(Convening, ModelInput):
    class Meta:
        model = AreaCommand
        fields = ["id", "name", "location", "convener", "incidents"]


class AreaCommandChanges(ModelInput):
    class Meta:
        model = AreaCommand
        fields = ["name", "location"]


class AreaCommandViewSet(RecordViewSet):
    serializer_class = AreaCommandSerializer
    filterset_fields = ["convener"]
    search_fields = ["name"]

    create = Operation(actions.establish_area_command, NewAreaCommand)
    partial_update = Operation(actions.update_area_command, AreaCommandChanges)
    add_incident = Operation(actions.add_incident, OneIncident)
    set_priorities = Operation(actions.set_priorities, Ranking)
    stand_down = Operation(actions.stand_down, OptionalReason)


class AreaIncidentViewSet(RecordViewSet):
    serializer_class = AreaIncidentSerializer
    ordering = ["priority"]
    filterset_fields = ["area_command", "incident"]

    end = Operation(actions.remove_incident, OptionalReason)
