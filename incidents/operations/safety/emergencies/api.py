from core.api.inputs import ModelInput, Reason, Urgent
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.safety.emergencies import actions
from incidents.operations.safety.emergencies.models import Emergency
from incidents.operations.safety.emergencies.serializers import (
    DESCRIPTION_FIELDS,
    EmergencyAcknowledgementSerializer,
    EmergencySerializer,
)


class NewEmergency(Urgent, ModelInput):
    class Meta:
        model = Emergency
        fields = ["id", "incident", "kind", *DESCRIPTION_FIELDS]


class EmergencyChanges(ModelInput):
    class Meta:
        model = Emergency
        # `element` cannot be edited, because narrowing it would drop supervisors who have not
        # acknowledged.
        fields = ["message", "place", "check_in"]


@route("emergencies")
class EmergencyViewSet(RecordViewSet):
    serializer_class = EmergencySerializer
    filterset_fields = ["incident", "kind"]

    create = Operation(actions.send_emergency, NewEmergency)
    partial_update = Operation(actions.update_emergency, EmergencyChanges)
    acknowledge = Operation(actions.acknowledge)
    end = Operation(actions.end_emergency, Reason)


@route("emergency-acknowledgements")
class EmergencyAcknowledgementViewSet(RecordViewSet):
    serializer_class = EmergencyAcknowledgementSerializer
    filterset_fields = ["incident", "emergency"]
