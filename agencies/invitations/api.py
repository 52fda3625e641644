from agencies.invitations import actions
from agencies.invitations.models import Invitation
from agencies.invitations.serializers import (
    OFFER_FIELDS,
    InvitationSerializer,
    IssuedInvitationSerializer,
)
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet


class NewInvitation(ModelInput):
    class Meta:
        model = Invitation
        fields = ["id", *OFFER_FIELDS]
        optional = ["name", "expires_at"]


@route("invitations")
class InvitationViewSet(RecordViewSet):
    serializer_class = InvitationSerializer
    filterset_fields = ["agency", "person"]
    search_fields = ["name"]

    create = Operation(actions.invite, NewInvitation, secret_reply=IssuedInvitationSerializer)
    revoke = Operation(actions.revoke_invitation)
