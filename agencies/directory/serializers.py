from agencies.directory.models import Agency, Authority
from core.api.representation import RecordSerializer


class AgencySerializer(RecordSerializer):
    class Meta:
        model = Agency
        fields = ["name", "code", "kind", "state", "time_zone", "is_provisional"]


class AuthoritySerializer(RecordSerializer):
    class Meta:
        model = Authority
        fields = ["agency", "jurisdiction", "discipline"]
