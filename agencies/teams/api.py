from agencies.people.api import NAMES_PERSON, NamesPerson
from agencies.people.serializers import POSTING_FIELDS
from agencies.teams import actions
from agencies.teams.models import Team, TeamMember
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet

EDITABLE_FIELDS = ["name", "type", "is_available", "on_call_from", "on_call_days", "rotation_days"]


class TeamSerializer(RecordSerializer):
    class Meta:
        model = Team
        fields = ["agency", *EDITABLE_FIELDS]


class TeamMemberSerializer(RecordSerializer):
    class Meta:
        model = TeamMember
        fields = ["team", "position", "standing", "is_available", *POSTING_FIELDS]


class NewTeam(ModelInput):
    class Meta:
        model = Team
        fields = ["id", "agency", *EDITABLE_FIELDS]


class TeamChanges(ModelInput):
    class Meta:
        model = Team
        fields = EDITABLE_FIELDS


class TeamViewSet(RecordViewSet):
    serializer_class = TeamSerializer
    ordering = ["name"]
    filterset_fields = ["agency", "type", "is_available"]
    search_fields = ["name"]

    create = Operation(actions.form_team, NewTeam)
    partial_update = Operation(actions.update_team, TeamChanges)


class NewTeamMember(NamesPerson, ModelInput):
    class Meta:
        model = TeamMember
        fields = ["id", "team", "position", "standing", *NAMES_PERSON]


class TeamMemberChanges(ModelInput):
    class Meta:
        model = TeamMember
        fields = ["standing", "is_available"]


@route("team-members")
class TeamMemberViewSet(RecordViewSet):
    serializer_class = TeamMemberSerializer
    filterset_fields = ["team", "position", "standing", "person"]
    search_fields = ["name"]

    create = Operation(actions.add_to_roster, NewTeamMember)
    partial_update = Operation(actions.update_member, TeamMemberChanges)
    end = Operation(actions.remove_from_roster, OptionalReason)
