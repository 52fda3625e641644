from core.api.fields import Reference
from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.safety.casualties import actions
from incidents.operations.safety.casualties.models import Hospital, Patient
from incidents.operations.safety.casualties.serializers import (
    HOSPITAL_FIELDS,
    HospitalSerializer,
    PatientSerializer,
)


class NewPatient(ModelInput):
    class Meta:
        model = Patient
        fields = ["id", "incident", "tag", "category"]


class PatientChanges(ModelInput):
    class Meta:
        model = Patient
        fields = ["tag", "category"]


class Treatment(ModelInput):
    class Meta:
        model = Patient
        fields = ["treatment_area"]


class Transport(ModelInput):
    hospital = Reference(queryset=Hospital.objects.all())

    class Meta:
        model = Patient
        fields = ["hospital", "ambulance"]


@route("patients")
class PatientViewSet(RecordViewSet):
    serializer_class = PatientSerializer
    filterset_fields = ["incident", "tag", "category", "status", "hospital"]
    search_fields = ["tag"]

    create = Operation(actions.triage, NewPatient)
    partial_update = Operation(actions.update_patient, PatientChanges)
    treat = Operation(actions.treat, Treatment)
    transport = Operation(actions.transport, Transport)
    discharge = Operation(actions.discharge)
    strike = Operation(actions.strike_patient, Reason)


class NewHospital(ModelInput):
    class Meta:
        model = Hospital
        fields = ["id", "incident", *HOSPITAL_FIELDS]


class HospitalChanges(ModelInput):
    class Meta:
        model = Hospital
        fields = HOSPITAL_FIELDS


@route("hospitals")
class HospitalViewSet(RecordViewSet):
    serializer_class = HospitalSerializer
    filterset_fields = ["incident"]
    search_fields = ["name"]

    create = Operation(actions.add_hospital, NewHospital)
    partial_update = Operation(actions.update_hospital, HospitalChanges)
