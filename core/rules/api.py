from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from core.api.inputs import Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import CatalogViewSet, RecordViewSet, single_page_serializer
from core.rules import actions
from core.rules.catalog import RuleKind, all_rules
from core.rules.serializers import AdvisorySerializer


class RuleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    kind = serializers.ChoiceField([kind.value for kind in RuleKind])
    summary = serializers.CharField()


@route("rules")
class RuleViewSet(CatalogViewSet):
    @classmethod
    def entries(cls) -> object:
        return all_rules()

    @extend_schema(responses=single_page_serializer(RuleSerializer), operation_id="rules_list")
    def list(self, request: Request) -> HttpResponse:
        """Every refusal, advisory and clock, on one page."""
        return self.list_entries()


@route("advisories")
class AdvisoryViewSet(RecordViewSet):
    serializer_class = AdvisorySerializer
    filterset_fields = ["code", "status"]
    search_fields = ["message"]

    acknowledge = Operation(actions.acknowledge, Reason)
