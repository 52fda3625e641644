from rest_framework import serializers

from agencies.mutual_aid.serializers import kind_list
from areacommand.oversight.models import DUTIES, AreaCommand, AreaIncident
from core.api.representation import RecordSerializer

CRITICAL = "The kinds of resource that are scarce."
EDITABLE_FIELDS = ["name", "location", "base", "time_zone", "objectives", "critical_kinds"]


class AreaCommandSerializer(RecordSerializer):
    objectives = serializers.ListField(child=serializers.CharField())
    critical_kinds = kind_list(CRITICAL)
    weights = serializers.DictField(child=serializers.IntegerField())
    agreed_by = serializers.ListField(
        child=serializers.UUIDField(), help_text="The people who have agreed to this version."
    )
    duties_done = serializers.ListField(
        child=serializers.IntegerField(),
        help_text=" ".join(f"{number}: {duty}." for number, duty in enumerate(DUTIES)),
    )

    class Meta:
        model = AreaCommand
        fields = [*EDITABLE_FIELDS, "convener", "weights", "is_unified", "working_agreement"]
        fields += ["agreement_version", "agreed_by", "duties_done"]


class AreaIncidentSerializer(RecordSerializer):
    class Meta:
        model = AreaIncident
        fields = ["area_command", "incident", "priority"]
