from core.api.representation import RecordSerializer
from incidents.airspace.models import FlightRestriction

EDITABLE_FIELDS = ["latitude", "longitude", "radius_nautical_miles", "ceiling_feet", "notice"]


class FlightRestrictionSerializer(RecordSerializer):
    class Meta:
        model = FlightRestriction
        fields = ["incident", *EDITABLE_FIELDS]
