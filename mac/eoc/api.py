from rest_framework import serializers

from agencies.jurisdictions.models import Jurisdiction
from agencies.people.api import NAMES_PERSON, NamesPerson
from areacommand.oversight.api import Ranking
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from mac.eoc import actions
from mac.eoc.models import Eoc, EocMember
from mac.eoc.serializers import EocMemberSerializer, EocPrioritySerializer, EocSerializer


class NewEoc(ModelInput):
    jurisdictions = serializers.ListField(
        child=Reference(queryset=Jurisdiction.objects.all()), required=False, max_length=1000
    )

    class Meta:
        model = Eoc
        fields = ["id", "name", "location", "jurisdictions"]


class EocChanges(ModelInput):
    class Meta:
        model = Eoc
        fields = ["name", "location"]


class OneJurisdiction(Input):
    jurisdiction = Reference(queryset=Jurisdiction.objects.all())


class EocViewSet(RecordViewSet):
    serializer_class = EocSerializer
    ordering = ["name"]
    filterset_fields = ["jurisdictions"]
    search_fields = ["name"]

    create = Operation(actions.create_eoc, NewEoc)
    partial_update = Operation(actions.update_eoc, EocChanges)
    add_jurisdiction = Operation(actions.add_jurisdiction, OneJurisdiction)
    remove_jurisdiction = Operation(actions.remove_jurisdiction, OneJurisdiction)
    set_priorities = Operation(actions.set_priorities, Ranking)


class NewEocMember(NamesPerson, ModelInput):
    class Meta:
        model = EocMember
        fields = ["id", "eoc", "role", *NAMES_PERSON]


class EocMemberViewSet(RecordViewSet):
    serializer_class = EocMemberSerializer
    filterset_fields = ["eoc", "person"]
    search_fields = ["name"]

    create = Operation(actions.add_member, NewEocMember)
    end = Operation(actions.end_membership, OptionalReason)


class EocPriorityViewSet(RecordViewSet):
    serializer_class = EocPrioritySerializer
    ordering = ["priority"]
    filterset_fields = ["eoc", "incident"]
