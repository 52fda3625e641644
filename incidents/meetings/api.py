from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.views import RecordViewSet
from core.records import Scope
from incidents.meetings import actions
from incidents.meetings.models import Meeting
from incidents.meetings.serializers import EDITABLE_FIELDS, MeetingSerializer


class NewMeeting(ModelInput):
    scope = ScopeReference(Scope, help_text="Its incident, area command or EOC.")

    class Meta:
        model = Meeting
        fields = ["id", "scope", *EDITABLE_FIELDS]


class MeetingChanges(ModelInput):
    class Meta:
        model = Meeting
        fields = EDITABLE_FIELDS


class MeetingViewSet(RecordViewSet):
    serializer_class = MeetingSerializer
    ordering = ["starts_at"]
    search_fields = ["title"]

    create = Operation(actions.schedule_meeting, NewMeeting)
    partial_update = Operation(actions.update_meeting, MeetingChanges)
    cancel = Operation(actions.cancel_meeting, OptionalReason)
