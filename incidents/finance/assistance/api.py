from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.models import Agency
from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.fields import Reference
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet
from core.exports.formats import XLSX
from core.problems import Invalid
from incidents.base.incident.models import Incident
from incidents.finance.api import CostsQuery
from incidents.finance.assistance import serializers as shown
from incidents.finance.assistance.actions import designate_applicant
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.assistance.summaries import (
    MAX_INCIDENTS,
    Assistance,
    require_readable_together,
)
from incidents.finance.assistance.workbook import assistance_workbook


class NewApplicantDesignation(ModelInput):
    class Meta:
        model = ApplicantDesignation
        fields = ["id", *shown.DESIGNATION_FIELDS]


@route("applicant-designations")
class ApplicantDesignationViewSet(RecordViewSet):
    serializer_class = shown.ApplicantDesignationSerializer
    filterset_fields = ["incident", "agency"]

    create = Operation(designate_applicant, NewApplicantDesignation)


class AssistanceQuery(CostsQuery):
    also = serializers.ListField(
        child=serializers.UUIDField(),
        required=False,
        max_length=MAX_INCIDENTS,
        help_text="Another incident of the same disaster. Repeat it for each one.",
    )
    eoc = serializers.ListField(
        child=serializers.UUIDField(),
        required=False,
        max_length=MAX_INCIDENTS,
        help_text="An EOC whose own costs to add. Its rows have its id as their `incident`.",
    )


class ApplicantQuery(AssistanceQuery):
    applicant = Reference(
        queryset=Agency.objects.all(), required=False, help_text="The default is the lead agency."
    )


@nested_route("incidents", "public-assistance/", "summaries", name="public-assistance")
@nested_route("incidents", "public-assistance.xlsx", "workbook", name="assistance-workbook")
class PublicAssistanceViewSet(BaseViewSet):
    @extend_schema(parameters=[AssistanceQuery], responses=shown.AssistanceSerializer)
    def summaries(self, request: Request, **kwargs: str) -> Response:
        """Get each applicant's labor, equipment and purchases for FEMA Public Assistance."""
        return Response(shown.AssistanceSerializer(self._read(AssistanceQuery)[0]).data)

    @replies_with_file(XLSX, parameters=[ApplicantQuery])
    def workbook(self, request: Request, **kwargs: str) -> HttpResponse:
        """Download one applicant's Public Assistance summaries as a workbook."""
        assistance, asked = self._read(ApplicantQuery)
        incident = assistance.disaster.incidents[0]
        applicant = asked.get("applicant") or incident.agency
        if applicant is None:
            raise Invalid("Specify which agency is applying.", code="required", field="applicant")
        name = f"Public Assistance for {applicant}, {incident.marked_name}.xlsx"
        return download(assistance_workbook(assistance, applicant), name, XLSX)

    def _read(self, query: type[AssistanceQuery]) -> tuple[Assistance, dict[str, Any]]:
        incident = find(self.viewer, Incident, self.kwargs["id"])
        asked = query.read(self.request.query_params, context={"view": self})
        others = [find(self.viewer, Incident, each) for each in asked.get("also", ())]
        require_readable_together(self.viewer, incident, others)
        now = timezone.now()
        assistance = Assistance([incident, *others], min(asked.get("until", now), now))
        assistance.add_eocs(self.viewer, asked.get("eoc", ()))
        return assistance, asked
