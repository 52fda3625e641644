from agencies.streets import actions
from agencies.streets.models import StreetArea
from core.api.inputs import OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class StreetAreaSerializer(RecordSerializer):
    class Meta:
        model = StreetArea
        fields = [
            *("name", "sha256", "cut_to", "content_digest", "roads", "addresses", "places"),
            *("west", "south", "east", "north"),
        ]


@route("street-areas")
class StreetAreaViewSet(RecordViewSet):
    serializer_class = StreetAreaSerializer
    ordering = ["-started_at"]

    end = Operation(actions.remove_street_area, OptionalReason)
