from agencies.directory.models import Agency
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from incidents.command.actions import establish_command
from incidents.command.api import NewCommand
from incidents.register import actions
from incidents.register.models import Incident
from incidents.register.serializers import EDITABLE_FIELDS, IncidentSerializer
from incidents.restriction.actions import lift_restriction, restrict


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


class IncidentViewSet(RecordViewSet):
    serializer_class = IncidentSerializer
    ordering = ["-started_at"]
    filterset_fields = ["status", "agency", "kind", "nature", "jurisdictions", "external_id"]
    search_fields = ["name", "number", "location"]

    create = Operation(actions.open_incident, NewIncident)
    partial_update = Operation(actions.update_incident, IncidentChanges)
    assign_lead = Operation(actions.assign_lead, LeadAgency)
    establish_command = Operation(establish_command, NewCommand)
    restrict = Operation(restrict, Reason)
    lift_restriction = Operation(lift_restriction, Reason)
    close = Operation(actions.close_incident, OptionalReason)
    reopen = Operation(actions.reopen_incident, Reason)
