from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from mac.jic.models import Jic, JicIncident, JicMember, JicSite


class JicSerializer(RecordSerializer):
    class Meta:
        model = Jic
        fields = ["name", "convener", "location", "area_command"]


class JicMemberSerializer(RecordSerializer):
    class Meta:
        model = JicMember
        fields = ["jic", "role", "site", *POSTING_FIELDS]


class JicIncidentSerializer(RecordSerializer):
    class Meta:
        model = JicIncident
        fields = ["jic", "incident"]


class JicSiteSerializer(RecordSerializer):
    class Meta:
        model = JicSite
        fields = ["jic", "name", "location", "contact"]
