from rest_framework import serializers

from agencies.mutual_aid.serializers import kind_list
from agencies.people.serializers import POSTING_FIELDS
from areacommand.oversight.serializers import CRITICAL
from core.api.representation import RecordSerializer
from mac.eoc.staffing.models import Eoc, EocMember, EocPriority

EDITABLE_FIELDS = ["name", "location", "critical_kinds"]


class EocSerializer(RecordSerializer):
    critical_kinds = kind_list(CRITICAL)
    weights = serializers.DictField(child=serializers.IntegerField())

    class Meta:
        model = Eoc
        fields = [*EDITABLE_FIELDS, "jurisdictions", "parent", "department", "agencies", "weights"]
        fields += ["activation", "activation_since"]


class EocMemberSerializer(RecordSerializer):
    class Meta:
        model = EocMember
        fields = ["eoc", "role", *POSTING_FIELDS]


class EocPrioritySerializer(RecordSerializer):
    class Meta:
        model = EocPriority
        fields = ["eoc", "incident", "priority"]
