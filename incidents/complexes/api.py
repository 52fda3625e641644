from typing import Any

from rest_framework import serializers

from agencies.people.api import NamesPerson
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.incident.models import Incident
from incidents.complexes import actions
from incidents.complexes.serializers import ComplexIncidentSerializer
from incidents.operations.command.complex_parts.models import ComplexIncident


def incident_list(*, required: bool) -> serializers.ListField:
    return serializers.ListField(
        child=Reference(queryset=Incident.objects.all()), required=required, max_length=1000
    )


class PartLevel(Input):
    level = serializers.ChoiceField(
        list(actions.LEADERS), required=False, help_text="The default is a branch."
    )


class NewComplex(PartLevel):
    name = serializers.CharField(max_length=200)
    incidents = incident_list(required=False)


class NewComplexIncident(PartLevel, ModelInput):
    class Meta:
        model = ComplexIncident
        fields = ["id", "complex", "incident", "level"]


class Split(NamesPerson, OptionalReason):
    pass


class TotalsSerializer(serializers.Serializer[Any]):
    incidents = serializers.IntegerField(help_text="A complex counts as its member incidents.")
    units = serializers.IntegerField()
    personnel = serializers.IntegerField()
    acres = serializers.FloatField()
    estimated_cost = serializers.IntegerField(help_text="The cost of the requested resources.")


@route("complex-incidents")
class ComplexIncidentViewSet(RecordViewSet):
    serializer_class = ComplexIncidentSerializer
    filterset_fields = ["complex", "incident"]

    create = Operation(actions.add_to_complex, NewComplexIncident)
    end = Operation(actions.split_out, Split)
