from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from incidents.organization.models import Appointment


class AppointmentSerializer(RecordSerializer):
    class Meta:
        model = Appointment
        fields = ["incident", "position", "capacity", *POSTING_FIELDS]
