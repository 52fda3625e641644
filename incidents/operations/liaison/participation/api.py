from rest_framework import serializers

from agencies.directory.api import NamesAgency
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.liaison.participation import actions
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.serializers import (
    CONTACT_FIELDS,
    ParticipationSerializer,
    RepresentativeSerializer,
)

Role, Status = Participation.Role, Participation.Status


class ParticipationChanges(ModelInput):
    class Meta:
        model = Participation
        fields = ["role", "notes", "expected_at"]


class NewParticipation(NamesAgency, ModelInput):
    status = serializers.ChoiceField(
        [Status.PRESENT.value, Status.EXPECTED.value], default=Status.PRESENT.value
    )

    class Meta:
        model = Participation
        fields = ["id", "incident", "agency", "agency_name", "status"]
        fields += ParticipationChanges.Meta.fields


@route("participations")
class ParticipationViewSet(RecordViewSet):
    serializer_class = ParticipationSerializer
    filterset_fields = ["incident", "agency", "role", "status"]
    search_fields = ["agency__name", "agency__code"]

    create = Operation(actions.add_agency, NewParticipation)
    partial_update = Operation(actions.update_participation, ParticipationChanges)
    check_in = Operation(actions.check_in_agency)
    release = Operation(actions.release_agency, OptionalReason)


class ArrivingAgency(NamesAgency):
    role = serializers.ChoiceField(
        [Role.ASSISTING.value, Role.COOPERATING.value],
        required=False,
        help_text="The agency's role. Defaults to assisting for a new agency.",
    )


class RepresentativeChanges(ModelInput):
    class Meta:
        model = Representative
        fields = [*CONTACT_FIELDS, "location", "relief_due_at"]


class NewRepresentative(ArrivingAgency, ModelInput):
    class Meta:
        model = Representative
        fields = ["id", "incident", "agency", "agency_name", "role", "person", "relieves"]
        fields += RepresentativeChanges.Meta.fields
        optional = ["name"]


@route("representatives")
class RepresentativeViewSet(RecordViewSet):
    serializer_class = RepresentativeSerializer
    filterset_fields = ["incident", "agency", "status", "has_authority"]
    search_fields = ["name", "agency__name"]

    create = Operation(actions.check_in_representative, NewRepresentative)
    partial_update = Operation(actions.update_representative, RepresentativeChanges)
    check_out = Operation(actions.check_out_representative, OptionalReason)
