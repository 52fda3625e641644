from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.demobilization import actions
from incidents.demobilization.models import Demobilization
from incidents.demobilization.serializers import EDITABLE_FIELDS, DemobilizationSerializer


class NewDemobilization(ModelInput):
    class Meta:
        model = Demobilization
        fields = ["id", "check_in", *EDITABLE_FIELDS]
        optional = ["opens_at"]


class DemobilizationChanges(ModelInput):
    class Meta:
        model = Demobilization
        fields = EDITABLE_FIELDS


class DemobilizationViewSet(RecordViewSet):
    serializer_class = DemobilizationSerializer
    ordering = ["release_at"]
    filterset_fields = ["incident", "check_in", "status"]
    search_fields = ["check_in__name"]

    create = Operation(actions.schedule_demobilization, NewDemobilization)
    partial_update = Operation(actions.update_demobilization, DemobilizationChanges)
    cancel = Operation(actions.cancel_demobilization, OptionalReason)
