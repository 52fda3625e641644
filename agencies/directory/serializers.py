from agencies.directory.models import Agency, Authority
from agencies.profiles.serializers import PROFILE_FIELDS
from core.api.representation import RecordSerializer


class AgencySerializer(RecordSerializer):
    class Meta:
        model = Agency
        fields = ["name", "code", "kind", "state", "time_zone", "is_provisional", *PROFILE_FIELDS]
        fields += ["requires_second_factor"]


class AuthoritySerializer(RecordSerializer):
    class Meta:
        model = Authority
        fields = ["agency", "jurisdiction", "discipline"]
