from rest_framework import serializers

from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.command.commanders.api import Agreement, Disagreement
from incidents.operations.command.objectives import actions
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.objectives.serializers import (
    ConcurrenceSerializer,
    ObjectiveSerializer,
    ObjectiveSetSerializer,
)


class NewObjectiveSet(ModelInput):
    objectives = serializers.ListField(child=ObjectiveSerializer(), min_length=1, max_length=100)
    based_on = serializers.IntegerField(
        min_value=0,
        required=False,
        help_text=(
            "Reject the proposal unless this is the latest version. Use 0 if there is none yet."
        ),
    )

    class Meta:
        model = ObjectiveSet
        fields = ["id", "incident", "objectives", "based_on"]


class MetObjective(Input):
    objective = serializers.IntegerField(min_value=0)
    met = serializers.BooleanField(required=False)


@route("objective-sets")
class ObjectiveSetViewSet(RecordViewSet):
    serializer_class = ObjectiveSetSerializer
    filterset_fields = ["incident", "status"]

    create = Operation(actions.propose_objectives, NewObjectiveSet)
    concur = Operation(actions.concur, Agreement)
    dissent = Operation(actions.dissent, Disagreement)
    mark_met = Operation(actions.mark_met, MetObjective)
    adopt = Operation(actions.adopt)


@route("concurrences")
class ConcurrenceViewSet(RecordViewSet):
    serializer_class = ConcurrenceSerializer
    filterset_fields = ["incident", "objective_set", "commander"]
