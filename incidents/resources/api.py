from agencies.directory.api import NamesAgency
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.resources import actions
from incidents.resources.models import CheckIn
from incidents.resources.serializers import EDITABLE_FIELDS, CheckInSerializer


class NewCheckIn(NamesAgency, ModelInput):
    class Meta:
        model = CheckIn
        fields = ["id", "incident", "resource", "person", "agency", "agency_name", "name"]
        fields += EDITABLE_FIELDS
        optional = ["name"]


class CheckInChanges(ModelInput):
    class Meta:
        model = CheckIn
        fields = EDITABLE_FIELDS


class Move(ModelInput):
    class Meta:
        model = CheckIn
        fields = ["incident", "location"]


class CheckInViewSet(RecordViewSet):
    serializer_class = CheckInSerializer
    filterset_fields = ["incident", "agency", "resource", "person", "kind", "status"]
    search_fields = ["name", "leader", "agency__name"]

    create = Operation(actions.check_in, NewCheckIn)
    partial_update = Operation(actions.update_check_in, CheckInChanges)
    release = Operation(actions.release, OptionalReason)
    move = Operation(actions.move, Move)
