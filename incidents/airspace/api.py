from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.airspace import actions
from incidents.airspace.models import FlightRestriction
from incidents.airspace.serializers import EDITABLE_FIELDS, FlightRestrictionSerializer


class NewFlightRestriction(ModelInput):
    class Meta:
        model = FlightRestriction
        fields = ["id", "incident", *EDITABLE_FIELDS]


class FlightRestrictionChanges(ModelInput):
    class Meta:
        model = FlightRestriction
        fields = EDITABLE_FIELDS


@route("flight-restrictions")
class FlightRestrictionViewSet(RecordViewSet):
    serializer_class = FlightRestrictionSerializer
    filterset_fields = ["incident"]

    create = Operation(actions.restrict_flights, NewFlightRestriction)
    partial_update = Operation(actions.update_restriction, FlightRestrictionChanges)
    end = Operation(actions.lift_flight_restriction, OptionalReason)
