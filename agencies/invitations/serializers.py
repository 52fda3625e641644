from rest_framework import serializers

from agencies.invitations.models import Invitation
from core.api.representation import RecordSerializer

OFFER_FIELDS = ["agency", "name", "person", "role", "expires_at"]


class InvitationSerializer(RecordSerializer):
    class Meta:
        model = Invitation
        fields = [*OFFER_FIELDS, "invited_by", "accepted_at", "revoked_at"]


class IssuedInvitationSerializer(InvitationSerializer):
    secret = serializers.CharField(help_text="The invitation's page is `/join/SECRET/`.")

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "secret"]
