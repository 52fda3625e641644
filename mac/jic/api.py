from agencies.people.api import NAMES_PERSON, NamesPerson
from areacommand.oversight.api import Convening, OneIncident
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from mac.jic import actions
from mac.jic.models import Jic, JicMember
from mac.jic.serializers import JicIncidentSerializer, JicMemberSerializer, JicSerializer


class NewJic(Convening, ModelInput):
    class Meta:
        model = Jic
        fields = ["id", "name", "location", "convener", "incidents"]


class JicChanges(ModelInput):
    class Meta:
        model = Jic
        fields = ["name", "location"]


class JicViewSet(RecordViewSet):
    serializer_class = JicSerializer
    search_fields = ["name"]

    create = Operation(actions.open_jic, NewJic)
    partial_update = Operation(actions.update_jic, JicChanges)
    add_incident = Operation(actions.add_incident, OneIncident)


class NewJicMember(NamesPerson, ModelInput):
    class Meta:
        model = JicMember
        fields = ["id", "jic", "role", *NAMES_PERSON]


class JicMemberViewSet(RecordViewSet):
    serializer_class = JicMemberSerializer
    filterset_fields = ["jic", "person"]
    search_fields = ["name"]

    create = Operation(actions.add_member, NewJicMember)
    end = Operation(actions.end_membership, OptionalReason)


class JicIncidentViewSet(RecordViewSet):
    serializer_class = JicIncidentSerializer
    filterset_fields = ["jic", "incident"]

    end = Operation(actions.remove_incident, OptionalReason)
