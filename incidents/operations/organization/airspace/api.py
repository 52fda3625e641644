from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.organization.airspace import actions
from incidents.operations.organization.airspace.models import FlightRestriction

EDITABLE_FIELDS = ["latitude", "longitude", "radius_nautical_miles", "ceiling_feet", "notice"]


class FlightRestrictionSerializer(RecordSerializer):
    class Meta:
        model = FlightRestriction
        fields = ["incident", *EDITABLE_FIELDS]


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
