from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.models import Agency
from agencies.people.api import NamesPerson
from agencies.profiles.api import ShowsProfile
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, MomentQuery, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from core.journal.past import Past
from incidents.base.incident import actions
from incidents.base.incident.models import Incident
from incidents.base.incident.queries import latest_perimeters
from incidents.base.incident.serializers import EDITABLE_FIELDS, IncidentSerializer
from incidents.base.reopening import Restorable
from incidents.base.restriction.actions import lift_restriction, restrict
from incidents.base.roles import VIEW_COSTS
from incidents.complexes.actions import form_complex
from incidents.complexes.api import NewComplex, TotalsSerializer
from incidents.complexes.totals import totals_of, with_parts
from incidents.logistics.alarms import set_alarm
from incidents.logistics.demobilization.serializers import ReleaseOrderSerializer
from incidents.merging.actions import merge_incident
from incidents.operations.board.api import BoardSerializer, show_board
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.actions import establish_command, set_level
from incidents.operations.command.commanders.api import Alarm, CommandLevel, NewCommand
from incidents.operations.command.commanders.mistaken_incident import strike_incident
from incidents.operations.command.commanders.termination import close_incident, reopen_incident
from incidents.operations.command.situation.actions import require_reports
from incidents.operations.command.situation.api import ReportingInterval
from incidents.operations.mapping.serializers import DrawingSerializer, show_drawing
from incidents.operations.organization.chart.actions import check_in_team
from incidents.operations.organization.chart.api import ArrivingTeam, Overloaded, TemplateChoice
from incidents.operations.organization.chart.regrouping import regroup
from incidents.operations.organization.chart.templates import apply_template
from incidents.operations.resources.check_ins.actions import order_resource
from incidents.operations.resources.check_ins.api import HoldList, ResourceOrder
from incidents.operations.resources.check_ins.releasing import release_all_except
from incidents.operations.safety.casualties.queries import hospital_loads, triage_counts
from incidents.operations.safety.casualties.serializers import CasualtiesSerializer
from incidents.planning.release_order import propose_release_order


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


class Reopening(Reason, NamesPerson):
    """Why the incident is reopened, and optionally who commands it."""

    restore = serializers.ListField(
        child=serializers.ChoiceField(Restorable.choices),
        required=False,
        max_length=20,
        help_text="What to bring back, of the things that ended when the incident closed.",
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
    close = Operation(close_incident, Closure)
    reopen = Operation(reopen_incident, Reopening)
    strike = Operation(strike_incident, Reason)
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

    def get_queryset(self) -> QuerySet[Incident]:
        return super().get_queryset().filter(struck_at=None)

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

    @extend_schema(parameters=[MomentQuery], responses=DrawingSerializer)
    @action(detail=True)
    def drawing(self, request: Request, **kwargs: Any) -> Response:
        """Get everything on the incident's map as GeoJSON, now or at a past time."""
        incident, asked = self.get_object(), MomentQuery.read(request.query_params)
        past = Past(self.viewer, **asked) if "at" in asked else None
        return Response(show_drawing(incident, past))

    @extend_schema(responses=CasualtiesSerializer)
    @action(detail=True)
    def casualties(self, request: Request, **kwargs: Any) -> Response:
        """Get the triage counts, and each hospital's patients compared with its capacity."""
        incident = self.get_object()
        tallies = {"counts": triage_counts(incident), "hospitals": hospital_loads(incident)}
        return Response(CasualtiesSerializer(tallies).data)
