from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.eoc.reports.models import NARRATIVE, EocReport, EocReportList

LIST_FIELDS = ["name", "addresses", "takes_exercises"]


def texts(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class EocReportSerializer(RecordSerializer):
    class Meta:
        model = EocReport
        fields = ["eoc", "is_exercise", "status", "number", "version", "as_of", *NARRATIVE]
        fields += ["digest", "prepared_by", "comment", "approved_by", "issued_at"]
        fields += ["waiting", "delivered", "failed", "error"]


class EocReportListSerializer(RecordSerializer):
    addresses = texts()

    class Meta:
        model = EocReportList
        fields = ["eoc", *LIST_FIELDS]


class EocReportPassageSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    text = serializers.CharField()


class EocReportFigureSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.CharField()
    change = serializers.CharField(help_text="Such as `+40`, or blank.")


class EocReportLifelineSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    status = serializers.CharField()
    color = serializers.CharField()


class EocReportSectionSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    note = serializers.CharField()
    columns = texts()
    widths = serializers.ListField(
        child=serializers.FloatField(), help_text="Each column's share of the width."
    )
    rows = serializers.ListField(child=texts())


class EocReportContentSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField()
    eoc = serializers.CharField(help_text="The EOC's name.")
    title = serializers.CharField()
    marks = texts("Any of `EXERCISE`, `DRAFT` and `RETRACTED`.")
    notice = serializers.CharField(help_text="Says so if anything has been withheld since issue.")
    particulars = EocReportPassageSerializer(many=True)
    summary = serializers.CharField()
    narrative = EocReportPassageSerializer(many=True)
    figures = EocReportFigureSerializer(many=True)
    lifelines = EocReportLifelineSerializer(many=True)
    incidents = EocReportPassageSerializer(many=True)
    compared_with = serializers.CharField(help_text="The earlier report, or blank if it has none.")
    changes = texts()
    sections = EocReportSectionSerializer(many=True)
