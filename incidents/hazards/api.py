from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.hazards import actions
from incidents.hazards.models import Hazard
from incidents.hazards.serializers import EDITABLE_FIELDS, HazardSerializer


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
