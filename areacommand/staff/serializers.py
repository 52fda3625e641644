from agencies.people.serializers import POSTING_FIELDS
from areacommand.staff.models import AreaAppointment
from core.api.representation import RecordSerializer


class AreaAppointmentSerializer(RecordSerializer):
    class Meta:
        model = AreaAppointment
        fields = ["area_command", "position", *POSTING_FIELDS]
