from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from agencies.positions import actions
from agencies.positions.catalog import POSITIONS, Level
from agencies.positions.models import Qualification
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import CatalogViewSet, RecordViewSet, single_page_serializer


class QualificationSerializer(RecordSerializer):
    class Meta:
        model = Qualification
        fields = ["agency", "person", "position", "expires_at"]


class PositionSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    title = serializers.CharField()
    level = serializers.ChoiceField(Level.choices)
    duties = serializers.ListField(child=serializers.CharField())
    element = serializers.CharField(
        allow_blank=True, help_text="The usual name of the organizational element that it leads."
    )
    under = serializers.CharField(allow_blank=True, help_text="The position it usually reports to.")
    repeats = serializers.BooleanField(help_text="Whether an incident can have more than one.")


@route("positions")
class PositionViewSet(CatalogViewSet):
    @classmethod
    def entries(cls) -> object:
        return list(POSITIONS.values())

    @extend_schema(
        responses=single_page_serializer(PositionSerializer), operation_id="positions_list"
    )
    def list(self, request: Request) -> HttpResponse:
        """Every position, with its checklist."""
        return self.list_entries()


class NewQualification(ModelInput):
    class Meta:
        model = Qualification
        fields = ["id", "person", "position", "expires_at"]


@route("qualifications")
class QualificationViewSet(RecordViewSet):
    serializer_class = QualificationSerializer
    filterset_fields = ["agency", "person", "position"]

    create = Operation(actions.qualify, NewQualification)
    end = Operation(actions.withdraw_qualification, OptionalReason)
