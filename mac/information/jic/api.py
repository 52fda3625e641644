from agencies.people.api import NAMES_PERSON, NamesPerson
from agencies.people.serializers import POSTING_FIELDS
from areacommand.oversight.api import Convening, OneIncident
from areacommand.oversight.models import AreaCommand
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.information.jic import actions, standing_down
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite


class JicSerializer(RecordSerializer):
    class Meta:
        model = Jic
        fields = ["name", "convener", "location", "area_command", "is_standing", "ended_at"]


class JicMemberSerializer(RecordSerializer):
    class Meta:
        model = JicMember
        fields = ["jic", "role", "site", *POSTING_FIELDS]


class JicIncidentSerializer(RecordSerializer):
    class Meta:
        model = JicIncident
        fields = ["jic", "incident", "is_automatic"]


class JicSiteSerializer(RecordSerializer):
    class Meta:
        model = JicSite
        fields = ["jic", "name", "location", "contact"]


class NewJic(Convening, ModelInput):
    class Meta:
        model = Jic
        fields = ["id", "name", "location", "convener", "incidents"]


class JicChanges(ModelInput):
    class Meta:
        model = Jic
        fields = ["name", "location"]


class ServedAreaCommand(Input):
    area_command = Reference(queryset=AreaCommand.objects.all())


@route("jics")
class JicViewSet(RecordViewSet):
    serializer_class = JicSerializer
    search_fields = ["name"]

    create = Operation(actions.open_jic, NewJic)
    partial_update = Operation(actions.update_jic, JicChanges)
    add_incident = Operation(actions.add_incident, OneIncident)
    serve_area_command = Operation(actions.serve_area_command, ServedAreaCommand)
    stop_serving_area_command = Operation(actions.stop_serving_area_command, OptionalReason)
    stand_down = Operation(standing_down.stand_down_jic, OptionalReason)
    reopen = Operation(standing_down.reopen_jic, OptionalReason)


class NewJicMember(NamesPerson, ModelInput):
    class Meta:
        model = JicMember
        fields = ["id", "jic", "role", "site", *NAMES_PERSON]


class JicMemberChanges(ModelInput):
    class Meta:
        model = JicMember
        fields = ["role", "site"]


@route("jic-members")
class JicMemberViewSet(RecordViewSet):
    serializer_class = JicMemberSerializer
    filterset_fields = ["jic", "person"]
    search_fields = ["name"]

    create = Operation(actions.add_member, NewJicMember)
    partial_update = Operation(actions.update_member, JicMemberChanges)
    end = Operation(actions.end_membership, OptionalReason)


@route("jic-incidents")
class JicIncidentViewSet(RecordViewSet):
    serializer_class = JicIncidentSerializer
    filterset_fields = ["jic", "incident"]

    end = Operation(actions.remove_incident, OptionalReason)


class NewJicSite(ModelInput):
    class Meta:
        model = JicSite
        fields = ["id", "jic", "name", "location", "contact"]


@route("jic-sites")
class JicSiteViewSet(RecordViewSet):
    serializer_class = JicSiteSerializer
    filterset_fields = ["jic"]

    create = Operation(actions.open_site, NewJicSite)
    end = Operation(actions.close_site)
