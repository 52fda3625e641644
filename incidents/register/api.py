from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.models import Agency
from agencies.profiles.api import ShowsProfile
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, MomentQuery, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from core.journal.past import Past
from incidents.board.api import BoardSerializer, show_board
from incidents.board.board import Board
from incidents.casualties.queries import hospital_loads, triage_counts
from incidents.casualties.serializers import CasualtiesSerializer
from incidents.command.actions import establish_command
from incidents.command.api import Alarm, CommandLevel, NewCommand
from incidents.command.escalation import set_alarm, set_level
from incidents.complexes.actions import form_complex
from incidents.complexes.api import NewComplex, TotalsSerializer
from incidents.complexes.totals import totals_of, with_parts
from incidents.demobilization.order import propose_release_order
from incidents.demobilization.serializers import ReleaseOrderSerializer
from incidents.merging.actions import merge_incident
from incidents.organization.actions import check_in_team
from incidents.organization.api import ArrivingTeam, Overloaded, TemplateChoice
from incidents.organization.regrouping import regroup
from incidents.organization.templates import apply_template
from incidents.register import actions
from incidents.register.models import Incident
from incidents.register.serializers import EDITABLE_FIELDS, IncidentSerializer
from incidents.resources.actions import order_resource
from incidents.resources.api import HoldList, ResourceOrder
from incidents.resources.releasing import release_all_except
from incidents.restriction.actions import lift_restriction, restrict
from incidents.roles import VIEW_COSTS
from incidents.situation.actions import require_reports
from incidents.situation.api import ReportingInterval
from incidents.situation.queries import latest_perimeters


class LeadAgency(Input):
    agency = Reference(queryset=Agency.objects.all(), help_text="The lead agency.")


class NewIncident(LeadAgency, ModelInput):
    class Meta:
        model = Incident
        fields = ["id", "agency", *EDITABLE_FIELDS, "nature", "is_restricted"]
        optional = ["time_zone", "started_at"]


class IncidentChanges(ModelInput):
    class Meta:
        model = Incident
        fields = EDITABLE_FIELDS


class Closure(OptionalReason):
    release_all = serializers.BooleanField(
        required=False,
        help_text="Release every resource first, treating all required agreements as given.",
    )


class TrueIncident(OptionalReason):
    into = Reference(queryset=Incident.objects.all())


@route("incidents")
class IncidentViewSet(ShowsProfile, RecordViewSet):
    serializer_class = IncidentSerializer
    ordering = ["-started_at"]
    filterset_fields = ["status", "agency", "kind", "nature", "jurisdictions", "external_id"]
    search_fields = ["name", "number", "location"]
    outlines = staticmethod(
        lambda found: latest_perimeters(found).values_list("incident", "geometry")
    )

    create = Operation(actions.open_incident, NewIncident)
    partial_update = Operation(actions.update_incident, IncidentChanges)
    assign_lead = Operation(actions.assign_lead, LeadAgency)
    establish_command = Operation(establish_command, NewCommand)
    restrict = Operation(restrict, Reason)
    lift_restriction = Operation(lift_restriction, Reason)
    close = Operation(actions.close_incident, Closure)
    reopen = Operation(actions.reopen_incident, Reason)
    merge = Operation(merge_incident, TrueIncident)
    set_alarm = Operation(set_alarm, Alarm)
    set_level = Operation(set_level, CommandLevel)
    apply_template = Operation(apply_template, TemplateChoice)
    regroup = Operation(regroup, Overloaded)
    order_resource = Operation(order_resource, ResourceOrder)
    check_in_team = Operation(check_in_team, ArrivingTeam)
    release_all_except = Operation(release_all_except, HoldList)
    require_reports = Operation(require_reports, ReportingInterval)
    form_complex = Operation(form_complex, NewComplex)

    @extend_schema(responses=TotalsSerializer)
    @action(detail=True)
    def totals(self, request: Request, **kwargs: Any) -> Response:
        """Get the incident's totals.

        A complex includes its incidents, with nothing counted twice.
        """
        incidents = self.viewer.visible(with_parts(self.get_object()))
        return Response(TotalsSerializer(totals_of(incidents)).data)

    @extend_schema(responses=ReleaseOrderSerializer)
    @action(detail=True, url_path="release-order")
    def release_order(self, request: Request, **kwargs: Any) -> Response:
        """List the surplus units that have no release plan, in the suggested release order."""
        incident = self.get_object()
        sees_costs = self.viewer.may(VIEW_COSTS, incident.ref)
        proposed = propose_release_order(Board(incident), timezone.now(), sees_costs=sees_costs)
        return Response(ReleaseOrderSerializer({"units": proposed}).data)

    @extend_schema(parameters=[MomentQuery], responses=BoardSerializer)
    @action(detail=True)
    def board(self, request: Request, **kwargs: Any) -> Response:
        """Get command, organization, resources and safety together, now or at a past time."""
        incident, asked = self.get_object(), MomentQuery.read(request.query_params)
        return Response(show_board(incident, Past(self.viewer, **asked) if "at" in asked else None))

    @extend_schema(responses=CasualtiesSerializer)
    @action(detail=True)
    def casualties(self, request: Request, **kwargs: Any) -> Response:
        """Get the triage counts, and each hospital's patients compared with its capacity."""
        incident = self.get_object()
        tallies = {"counts": triage_counts(incident), "hospitals": hospital_loads(incident)}
        return Response(CasualtiesSerializer(tallies).data)
