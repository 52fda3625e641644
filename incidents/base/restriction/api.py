from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.restriction import actions
from incidents.base.restriction.models import NamedAccount


class NamedAccountSerializer(RecordSerializer):
    class Meta:
        model = NamedAccount
        fields = ["incident", "account", "name", "is_custodian"]


class NewNamedAccount(ModelInput):
    class Meta:
        model = NamedAccount
        fields = ["id", "incident", "account", "is_custodian"]


@route("named-accounts")
class NamedAccountViewSet(RecordViewSet):
    serializer_class = NamedAccountSerializer
    filterset_fields = ["incident", "account"]
    search_fields = ["name"]

    create = Operation(actions.grant_named_access, NewNamedAccount)
    end = Operation(actions.revoke_named_access, OptionalReason)
