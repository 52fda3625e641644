from core.api.representation import AnyScopeSerializer
from incidents.meetings.models import Meeting

EDITABLE_FIELDS = ["title", "starts_at", "location", "agenda"]


class MeetingSerializer(AnyScopeSerializer):
    class Meta:
        model = Meeting
        fields = ["scope", *EDITABLE_FIELDS, "period", "reminded_at", "cancelled_at"]
