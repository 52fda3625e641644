from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.logistics.requests.models import Fill, ResourceRequest

EDITABLE_FIELDS = ["type", "quantity", "urgency", "needed_by", "days", "purpose", "report_to"]
EDITABLE_FIELDS += ["substitutes", "estimated_cost"]


class ResourceRequestSerializer(RecordSerializer):
    outstanding = serializers.IntegerField(
        help_text="The number of units that no agency has been asked for yet."
    )
    charged_to = serializers.ListField(
        child=serializers.UUIDField(),
        allow_null=True,
        help_text="The agencies whose delegated cost ceilings it counts toward. Null means any.",
    )

    class Meta:
        model = ResourceRequest
        fields = ["incident", "number", "kind", *EDITABLE_FIELDS, "requested_by", "requested_at"]
        fields += ["former_number", "former_incident"]
        fields += ["handled_by", "handled_by_name", "is_escalated"]
        fields += ["awaits_approval", "approved_by", "approved_at", "charged_to"]
        fields += ["status", "reason", "outstanding", "asked", "committed", "arrived"]


class FillSerializer(RecordSerializer):
    class Meta:
        model = Fill
        fields = ["incident", "request", "agency", "resource", "name", "status", "arrives_at"]
        fields += ["note", "agreed_by", "check_in"]
