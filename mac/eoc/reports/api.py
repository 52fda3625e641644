import re
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.access.actor import missing_right_error
from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.inputs import Input, ModelInput, Reason, StrictSerializer, reject_unknown_fields
from core.api.operations import Operation
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet
from core.outbox.api import ShowsDeliveries
from incidents.ics_forms.api import PDF
from mac.eoc.reports.actions import drafting, issuing, sending
from mac.eoc.reports.document.composing import Composed, compose_now, compose_report
from mac.eoc.reports.document.printing import file_name, report_pdf
from mac.eoc.reports.models import NARRATIVE, VIEW_REPORTS, EocReport, EocReportList
from mac.eoc.reports.serializers import (
    LIST_FIELDS,
    EocReportContentSerializer,
    EocReportListSerializer,
    EocReportSerializer,
)
from mac.eoc.staffing.models import Eoc
from mac.information.mailing.models import MAX_ADDRESSES

BETWEEN_ADDRESSES = re.compile(r"[\s,;<>\"()]+")


class NewEocReport(ModelInput):
    class Meta:
        model = EocReport
        fields = ["id", "eoc", "is_exercise"]


class EocReportNarrative(ModelInput):
    class Meta:
        model = EocReport
        fields = list(NARRATIVE)


class EocReportVersion(Input):
    version = serializers.IntegerField(min_value=1, help_text="The version that you read.")


class EocReportQuery(StrictSerializer):
    is_exercise = serializers.BooleanField(
        required=False,
        allow_null=True,
        help_text="By default, true while all of the EOC's open incidents are exercises.",
    )


class EocReportListChanges(ModelInput):
    addresses = serializers.ListField(
        child=serializers.CharField(max_length=50_000),
        required=False,
        max_length=MAX_ADDRESSES,
        help_text="Each can also be a line pasted from an email, with names and several addresses.",
    )

    class Meta:
        model = EocReportList
        fields = LIST_FIELDS

    def validate_addresses(self, lines: list[str]) -> list[str]:
        found: dict[str, str] = {}
        for entry in (each for line in lines for each in line.split(";") if each.strip()):
            words = [each for each in BETWEEN_ADDRESSES.split(entry) if "@" in each]
            for address in [each.removeprefix("mailto:") for each in words] or [entry.strip()]:
                try:
                    validate_email(address)
                except ValidationError:
                    message = f"“{address[:100]}” is not an email address."
                    raise serializers.ValidationError(message) from None
                found.setdefault(address.casefold(), address)
                if len(found) > MAX_ADDRESSES:
                    message = f"A list can have at most {MAX_ADDRESSES:,} addresses."
                    raise serializers.ValidationError(message, code="max_length")
        return list(found.values())


class NewEocReportList(EocReportListChanges):
    class Meta:
        model = EocReportList
        fields = ["id", "eoc", *LIST_FIELDS]


@route("eoc-reports")
class EocReportViewSet(ShowsDeliveries):
    serializer_class = EocReportSerializer
    filterset_fields = ["eoc", "status", "is_exercise", "number"]

    create = Operation(drafting.draft_report, NewEocReport)
    partial_update = Operation(drafting.write_narrative, EocReportNarrative)
    refresh = Operation(drafting.refresh_report)
    submit = Operation(drafting.submit_report)
    approve = Operation(issuing.approve_report, EocReportVersion)
    request_changes = Operation(issuing.return_report, Reason)
    retract = Operation(issuing.retract_report, Reason)
    send = Operation(sending.send_report)

    @extend_schema(responses=EocReportContentSerializer)
    @action(detail=True, filter_backends=[])
    def content(self, request: Request, **kwargs: Any) -> Response:
        """Get what the report says: its figures, its narrative, its changes and its tables."""
        reject_unknown_fields(request.query_params, [])
        report = self.get_object()
        return Response({**asdict(compose_report(report).document), "version": report.version})


@route("eoc-report-lists")
class EocReportListViewSet(RecordViewSet):
    serializer_class = EocReportListSerializer
    filterset_fields = ["eoc"]

    create = Operation(sending.create_report_list, NewEocReportList)
    partial_update = Operation(sending.update_report_list, EocReportListChanges)
    end = Operation(sending.end_report_list)


@nested_route("eocs", "situation-report.pdf", "as_of_now", name="eoc-situation-report")
@nested_route("eoc-reports", "report.pdf", "as_saved", name="eoc-report-pdf")
class EocReportFileViewSet(BaseViewSet):
    @replies_with_file(PDF, parameters=[EocReportQuery])
    def as_of_now(self, request: Request, **kwargs: str) -> HttpResponse:
        """Get the EOC's situation report as it would be issued now. Nothing is saved."""
        eoc = find(self.viewer, Eoc, self.kwargs["id"])
        if not self.viewer.may(VIEW_REPORTS, eoc.ref):
            raise missing_right_error(VIEW_REPORTS)
        return _as_file(compose_now(eoc, **EocReportQuery.read(request.query_params)))

    @replies_with_file(PDF)
    def as_saved(self, request: Request, **kwargs: str) -> HttpResponse:
        """Get a draft or an issued report. Its first page is a summary for elected officials."""
        reject_unknown_fields(request.query_params, [])
        return _as_file(compose_report(find(self.viewer, EocReport, self.kwargs["id"])))


def _as_file(composed: Composed) -> HttpResponse:
    return download(report_pdf(composed), file_name(composed.document), PDF, inline=True)
