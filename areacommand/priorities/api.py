from rest_framework import serializers

from areacommand.priorities.criteria import CRITERIA, MAX_WEIGHT
from areacommand.priorities.serializers import RankingSerializer
from core.api.inputs import Input, OptionalReason, reject_unknown_fields
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.complexes.api import incident_list


class ChosenOrder(OptionalReason):
    incidents = incident_list(required=False)


class Weights(Input):
    weights = serializers.DictField(
        child=serializers.IntegerField(min_value=0, max_value=MAX_WEIGHT),
        help_text=f"By criterion: {', '.join(CRITERIA)}.",
    )

    def validate_weights(self, weights: dict[str, int]) -> dict[str, int]:
        reject_unknown_fields(weights, CRITERIA)
        return weights


@route("rankings")
class RankingViewSet(RecordViewSet):
    serializer_class = RankingSerializer
    ordering = ["-created_at"]
    filterset_fields = ["is_override"]
