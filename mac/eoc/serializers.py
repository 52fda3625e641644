from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from mac.eoc.models import Eoc, EocMember, EocPriority


class EocSerializer(RecordSerializer):
    prefetch = ["jurisdictions"]

    class Meta:
        model = Eoc
        fields = ["name", "location", "jurisdictions"]


class EocMemberSerializer(RecordSerializer):
    class Meta:
        model = EocMember
        fields = ["eoc", "role", *POSTING_FIELDS]


class EocPrioritySerializer(RecordSerializer):
    class Meta:
        model = EocPriority
        fields = ["eoc", "incident", "priority"]
