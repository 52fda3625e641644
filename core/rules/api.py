from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.inputs import Reason
from core.api.operations import Operation
from core.api.views import BaseViewSet, RecordViewSet
from core.journal.queries import read_cursor
from core.rules import actions
from core.rules.catalogue import RuleKind, all_rules
from core.rules.serializers import AdvisorySerializer


class RuleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    kind = serializers.ChoiceField([kind.value for kind in RuleKind])
    summary = serializers.CharField()


class RuleListSerializer(serializers.Serializer[Any]):
    results = RuleSerializer(many=True)
    next = serializers.URLField(allow_null=True)
    cursor = serializers.IntegerField()


class RuleViewSet(BaseViewSet):
    @extend_schema(responses=RuleListSerializer, operation_id="rules_list")
    def list(self, request: Request) -> Response:
        """Every refusal, advisory and clock, on one page."""
        return Response({"results": all_rules(), "next": None, "cursor": read_cursor()})


class AdvisoryViewSet(RecordViewSet):
    serializer_class = AdvisorySerializer
    filterset_fields = ["code", "status"]
    search_fields = ["message"]

    acknowledge = Operation(actions.acknowledge, Reason)
