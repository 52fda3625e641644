from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.arrivals.models import Arrival, ArrivalLink
from incidents.liaison.serializers import CONTACT_FIELDS


class ArrivalLinkSerializer(RecordSerializer):
    class Meta:
        model = ArrivalLink
        fields = ["incident", "expires_at"]


class OpenedArrivalLinkSerializer(ArrivalLinkSerializer):
    secret = serializers.CharField(help_text="The link's page is `/arrive/SECRET/`.")

    class Meta(ArrivalLinkSerializer.Meta):
        fields = [*ArrivalLinkSerializer.Meta.fields, "secret"]


class ArrivalSerializer(RecordSerializer):
    class Meta:
        model = Arrival
        fields = ["incident", "link", "agency_name", *CONTACT_FIELDS, "status", "representative"]
