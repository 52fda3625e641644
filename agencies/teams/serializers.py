from agencies.people.serializers import POSTING_FIELDS
from agencies.teams.models import Team, TeamMember
from core.api.representation import RecordSerializer

EDITABLE_FIELDS = ["name", "type", "is_available", "on_call_from", "on_call_days", "rotation_days"]


class TeamSerializer(RecordSerializer):
    class Meta:
        model = Team
        fields = ["agency", *EDITABLE_FIELDS]


class TeamMemberSerializer(RecordSerializer):
    class Meta:
        model = TeamMember
        fields = ["team", "position", "standing", "is_available", *POSTING_FIELDS]
