from rest_framework import serializers

from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.liaison.arrivals import actions
from incidents.operations.liaison.arrivals.models import Arrival, ArrivalLink
from incidents.operations.liaison.participation.api import ArrivingAgency, RepresentativeChanges
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.liaison.participation.serializers import CONTACT_FIELDS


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


class NewArrivalLink(ModelInput):
    class Meta:
        model = ArrivalLink
        fields = ["id", "incident", "expires_at"]
        optional = ["expires_at"]


@route("arrival-links")
class ArrivalLinkViewSet(RecordViewSet):
    serializer_class = ArrivalLinkSerializer
    filterset_fields = ["incident"]

    create = Operation(actions.open_link, NewArrivalLink, secret_reply=OpenedArrivalLinkSerializer)
    end = Operation(actions.end_link, OptionalReason)


class Confirmation(ArrivingAgency, ModelInput):
    class Meta:
        model = Representative
        fields = ["agency", "agency_name", "role", "relieves", *RepresentativeChanges.Meta.fields]
        optional = ["name"]


@route("arrivals")
class ArrivalViewSet(RecordViewSet):
    serializer_class = ArrivalSerializer
    filterset_fields = ["incident", "link", "status"]
    search_fields = ["name", "agency_name"]

    confirm = Operation(actions.confirm_arrival, Confirmation)
    decline = Operation(actions.decline_arrival, OptionalReason)
