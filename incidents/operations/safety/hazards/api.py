from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.safety.hazards import actions
from incidents.operations.safety.hazards.models import Hazard

EDITABLE_FIELDS = ["description", "place", "precaution"]


class HazardSerializer(RecordSerializer):
    class Meta:
        model = Hazard
        fields = ["incident", *EDITABLE_FIELDS]


class NewHazard(ModelInput):
    class Meta:
        model = Hazard
        fields = ["id", "incident", *EDITABLE_FIELDS]


class HazardChanges(ModelInput):
    class Meta:
        model = Hazard
        fields = EDITABLE_FIELDS


@route("hazards")
class HazardViewSet(RecordViewSet):
    serializer_class = HazardSerializer
    filterset_fields = ["incident"]
    search_fields = ["description", "place"]

    create = Operation(actions.report_hazard, NewHazard)
    partial_update = Operation(actions.update_hazard, HazardChanges)
    end = Operation(actions.clear_hazard, OptionalReason)
