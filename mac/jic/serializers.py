from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from mac.jic.models import Jic, JicIncident, JicMember


class JicSerializer(RecordSerializer):
    class Meta:
        model = Jic
        fields = ["name", "convener", "location"]


class JicMemberSerializer(RecordSerializer):
    class Meta:
        model = JicMember
        fields = ["jic", "role", *POSTING_FIELDS]


class JicIncidentSerializer(RecordSerializer):
    class Meta:
        model = JicIncident
        fields = ["jic", "incident"]
