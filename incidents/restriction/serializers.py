from core.api.representation import RecordSerializer
from incidents.restriction.models import NamedAccount


class NamedAccountSerializer(RecordSerializer):
    class Meta:
        model = NamedAccount
        fields = ["incident", "account", "name", "is_custodian"]
