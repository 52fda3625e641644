from typing import Any

from rest_framework import serializers

from core.api.representation import AnyScopeSerializer
from core.imports.models import Import

COUNTS = ["created", "updated", "unchanged", "rejected"]


class ImportedFileSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    sha256 = serializers.CharField()


class ImportSerializer(AnyScopeSerializer):
    files = ImportedFileSerializer(many=True)

    class Meta:
        model = Import
        fields = ["scope", "kind", "files", "total", *COUNTS, "finished_at"]


class PlaceSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)


class RemarkSerializer(PlaceSerializer):
    column = serializers.CharField(allow_null=True)
    cause = serializers.CharField()


class DifferenceSerializer(serializers.Serializer[Any]):
    column = serializers.CharField()
    old = serializers.CharField(allow_blank=True)
    new = serializers.CharField()


class EffectSerializer(PlaceSerializer):
    action = serializers.ChoiceField(["create", "update"])
    record = serializers.CharField()
    differences = DifferenceSerializer(many=True)


class ImportReportSerializer(serializers.Serializer[Any]):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    rejected = serializers.IntegerField(
        help_text="A count of rows. The other counts are of records."
    )
    applied = serializers.BooleanField()
    id = serializers.UUIDField(allow_null=True, help_text="The import's id, if it stored anything.")
    errors = RemarkSerializer(many=True)  # type: ignore[assignment]
    warnings = RemarkSerializer(many=True)
    changes = EffectSerializer(many=True)
    columns = serializers.DictField(
        child=serializers.CharField(), help_text="The column that each field was read from."
    )
    unused_columns = serializers.ListField(child=serializers.CharField())
