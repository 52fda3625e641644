from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.arrivals import actions
from incidents.arrivals.models import ArrivalLink
from incidents.arrivals.serializers import (
    ArrivalLinkSerializer,
    ArrivalSerializer,
    OpenedArrivalLinkSerializer,
)
from incidents.liaison.api import ArrivingAgency, RepresentativeChanges
from incidents.liaison.models import Representative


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
