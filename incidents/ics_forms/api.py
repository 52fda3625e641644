from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.fields import Reference
from core.api.inputs import StrictSerializer
from core.api.routing import nested_route
from core.api.views import BaseViewSet
from core.problems import NotFound
from core.records import RECORD_TYPES
from incidents.base.incident.models import Incident
from incidents.ics_forms import rendering
from incidents.ics_forms.assembly import requested_plans, sheets_of
from incidents.ics_forms.layouts import LAYOUTS
from incidents.ics_forms.record_forms import request_sheet
from incidents.ics_forms.sheets import Source
from incidents.logistics.requests.models import ResourceRequest
from incidents.planning.action_plans.queries import current_plan

PDF = "application/pdf"
FORM = OpenApiParameter("form", str, OpenApiParameter.PATH, enum=list(LAYOUTS))


def _filter_field(kind: str, help_text: str) -> Reference:
    return Reference(
        queryset=RECORD_TYPES[kind]._default_manager.all(), required=False, help_text=help_text
    )


class PlanQuery(StrictSerializer):
    operational_period = _filter_field("operational_period", "Include only this period's records.")
    action_plan = _filter_field("action_plan", "For the forms that are part of an action plan.")


class BoundPlanQuery(PlanQuery):
    as_approved = serializers.BooleanField(
        required=False, help_text="Return the file exactly as approved, without a SUPERSEDED mark."
    )


class FormQuery(PlanQuery):
    element = _filter_field("element", "For the 204.")
    situation_report = _filter_field("situation_report", "For the 209.")
    check_in = _filter_field("check_in", "For the 210, 211 and 221.")
    general_message = _filter_field("general_message", "For the 213.")
    resource_request = _filter_field("resource_request", "For the 213RR.")
    person = _filter_field("person", "For the 214.")


class FormSerializer(serializers.Serializer[Any]):
    form = serializers.CharField()
    title = serializers.CharField()
    is_exercise = serializers.BooleanField()
    sheets = serializers.ListField(
        child=serializers.DictField(),
        help_text="Each has `subject`, `is_draft`, `is_superseded` and numbered `blocks`.",
    )


@nested_route("incidents", "forms/ics-<str:form>.json", "as_json", name="form-json")
@nested_route("incidents", "forms/ics-<str:form>.pdf", "as_pdf", name="form")
@nested_route("resource-requests", "ics-213rr.pdf", "of_request", name="request-form")
@nested_route("incidents", "iap.pdf", "iap", name="iap")
class FormViewSet(BaseViewSet):
    @extend_schema(parameters=[FORM, FormQuery], responses=FormSerializer)
    def as_json(self, request: Request, form: str, **kwargs: str) -> Response:
        """Get every copy of an ICS form for the incident, as numbered blocks."""
        source = self._source(FormQuery, form)
        return Response(rendering.as_json(form, sheets_of(form, source), source.incident))

    @replies_with_file(PDF, parameters=[FORM, FormQuery])
    def as_pdf(self, request: Request, form: str, **kwargs: str) -> HttpResponse:
        """Get every copy of an ICS form for the incident as a PDF, or a blank form if none."""
        source = self._source(FormQuery, form)
        content = rendering.form_pdf(form, sheets_of(form, source), source.incident)
        return download(content, f"ICS {form.upper()} {source.incident}.pdf", PDF, inline=True)

    @replies_with_file(PDF, parameters=[BoundPlanQuery])
    def iap(self, request: Request, **kwargs: str) -> HttpResponse:
        """Get the plan in force, or else the next one, as a PDF with cover, contents and map."""
        source = self._source(BoundPlanQuery)
        plan = current_plan(requested_plans(source))
        as_approved = bool(source.narrowing.get("as_approved"))
        content = rendering.plan_pdf(plan, source, as_approved=as_approved)
        return download(content, f"Action plan {source.incident}.pdf", PDF, inline=True)

    @replies_with_file(PDF)
    def of_request(self, request: Request, **kwargs: str) -> HttpResponse:
        """Get one request as an ICS 213RR, whether or not it has an incident."""
        wanted = find(self.viewer, ResourceRequest, self.kwargs["id"])
        # Every form is headed by an incident's name. The EOC's stands in for it, and is not saved.
        nature = Incident.Nature.EXERCISE if wanted.is_exercise else Incident.Nature.ACTUAL
        heading = wanted.incident or Incident(
            name=str(wanted.eoc), nature=nature, time_zone=wanted.time_zone
        )
        sheet = request_sheet(Source(heading, self.viewer), wanted)
        content = rendering.form_pdf("213rr", [sheet], heading)
        return download(content, f"ICS 213RR {wanted.order_number}.pdf", PDF, inline=True)

    def _source(self, query: type[PlanQuery], form: str | None = None) -> Source:
        incident = find(self.viewer, Incident, self.kwargs["id"])
        if form is not None and form not in LAYOUTS:
            raise NotFound(f"The forms are {', '.join(LAYOUTS)}.")
        return Source(
            incident, self.viewer, query.read(self.request.query_params, context={"view": self})
        )
