from rest_framework import serializers

from agencies.people.api import NAMES_PERSON, NamesPerson
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.organization import actions
from incidents.organization.models import Appointment
from incidents.organization.serializers import AppointmentSerializer


class NewAppointment(NamesPerson, ModelInput):
    relieve_holder = serializers.BooleanField(
        required=False, help_text="End the present holder's appointment in the same step."
    )

    class Meta:
        model = Appointment
        fields = ["id", "incident", "position", "capacity", *NAMES_PERSON, "relieve_holder"]


class AppointmentViewSet(RecordViewSet):
    serializer_class = AppointmentSerializer
    filterset_fields = ["incident", "position", "person"]
    search_fields = ["name"]

    create = Operation(actions.appoint, NewAppointment)
    end = Operation(actions.end_appointment, OptionalReason)
