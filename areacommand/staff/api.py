from agencies.people.api import NAMES_PERSON, NamesPerson
from agencies.people.serializers import POSTING_FIELDS
from areacommand.staff import actions
from areacommand.staff.models import AreaAppointment
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class AreaAppointmentSerializer(RecordSerializer):
    class Meta:
        model = AreaAppointment
        fields = ["area_command", "position", *POSTING_FIELDS]


class NewAreaAppointment(NamesPerson, ModelInput):
    class Meta:
        model = AreaAppointment
        fields = ["id", "area_command", "position", *NAMES_PERSON]


@route("area-appointments")
class AreaAppointmentViewSet(RecordViewSet):
    serializer_class = AreaAppointmentSerializer
    filterset_fields = ["area_command", "position", "person"]
    search_fields = ["name"]

    create = Operation(actions.appoint, NewAreaAppointment)
    end = Operation(actions.end_appointment, OptionalReason)
