from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.restriction import actions
from incidents.restriction.models import NamedAccount
from incidents.restriction.serializers import NamedAccountSerializer


class NewNamedAccount(ModelInput):
    class Meta:
        model = NamedAccount
        fields = ["id", "incident", "account", "is_custodian"]


@route("named-accounts")
class NamedAccountViewSet(RecordViewSet):
    serializer_class = NamedAccountSerializer
    filterset_fields = ["incident", "account"]
    search_fields = ["name"]

    create = Operation(actions.name_account, NewNamedAccount)
    end = Operation(actions.unname_account, OptionalReason)
