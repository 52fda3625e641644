from collections.abc import Callable
from functools import cached_property
from typing import Any
from uuid import UUID

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.logistics.requests.models import Fill, Requisition, ResourceRequest

EDITABLE_FIELDS = ["type", "quantity", "urgency", "needed_by", "days", "purpose", "report_to"]
EDITABLE_FIELDS += ["substitutes", "estimated_cost", "category", "item", "unit", "contact"]
EDITABLE_FIELDS += ["requested_for"]
# What a supplier of an item agrees to.
TERMS = ["quantity", "cost", "is_loan", "due_back_at", "contact"]
# Release 0.1.0 promised that `incident` is never null.
NO_INCIDENT = UUID(int=0)


class RequestRecordSerializer(RecordSerializer):
    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        fields["incident"].allow_null = False
        return fields

    @cached_property
    def readers(self) -> list[tuple[str, Callable[[Any], Any]]]:
        incident = {"incident": lambda record: record.incident_id or NO_INCIDENT}
        return list((dict(super().readers) | incident).items())


class RequisitionSerializer(RecordSerializer):
    class Meta:
        model = Requisition
        fields = ["eoc", "number", "is_exercise"]


class ResourceRequestSerializer(RequestRecordSerializer):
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
        fields += ["eoc", "requisition", "agency", "esf", "assigned_agency", "handed_over_at"]
        fields += ["board_row"]


class FillSerializer(RequestRecordSerializer):
    class Meta:
        model = Fill
        fields = ["incident", "request", "agency", "resource", "name", "status", "arrives_at"]
        fields += ["note", "agreed_by", "check_in", "requisition", *TERMS, "vendor"]
        fields += ["delivered", "delivered_at", "returned", "stock", "drawn"]


class SourceSerializer(serializers.Serializer[Any]):
    stock = serializers.UUIDField(source="id")
    agency = serializers.UUIDField(source="agency_id")
    agency_name = serializers.CharField(source="agency.name")
    item = serializers.CharField()
    quantity = serializers.IntegerField()
    unit = serializers.CharField()
    location = serializers.CharField(allow_blank=True)


class TimelineEntrySerializer(serializers.Serializer[Any]):
    occurred_at = serializers.DateTimeField()
    summary = serializers.CharField()
    actor_name = serializers.CharField()
