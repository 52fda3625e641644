from rest_framework import serializers

from agencies.invitations import actions
from agencies.invitations.models import Invitation
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet

OFFER_FIELDS = ["agency", "name", "person", "role", "standing_role", "eoc", "expires_at"]


class InvitationSerializer(RecordSerializer):
    class Meta:
        model = Invitation
        fields = [*OFFER_FIELDS, "invited_by", "accepted_at", "revoked_at"]


class IssuedInvitationSerializer(InvitationSerializer):
    secret = serializers.CharField(help_text="The invitation's page is `/join/SECRET/`.")

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "secret"]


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
