from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.authentication import USE_ANOTHER_TOKEN
from core.accounts.models import Token
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason, StrictSerializer
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.problems import Forbidden
from core.records import Scope
from incidents.planning.meetings import actions
from incidents.planning.meetings.calendar import feed_path
from incidents.planning.meetings.models import Meeting

EDITABLE_FIELDS = ["title", "starts_at", "location", "agenda"]


class MeetingSerializer(AnyScopeSerializer):
    class Meta:
        model = Meeting
        fields = ["scope", *EDITABLE_FIELDS, "period", "reminded_at", "cancelled_at"]


class NewMeeting(ModelInput):
    scope = ScopeReference(Scope, help_text="The meeting's incident, area command or EOC.")

    class Meta:
        model = Meeting
        fields = ["id", "scope", *EDITABLE_FIELDS]


class MeetingChanges(ModelInput):
    class Meta:
        model = Meeting
        fields = EDITABLE_FIELDS


class FeedQuery(StrictSerializer):
    scope = ScopeReference(Scope)


class CalendarFeedSerializer(serializers.Serializer[Any]):
    url = serializers.URLField()


@route("meetings")
class MeetingViewSet(RecordViewSet):
    serializer_class = MeetingSerializer
    ordering = ["starts_at"]
    filterset_fields = ["period"]
    search_fields = ["title"]

    create = Operation(actions.schedule_meeting, NewMeeting)
    partial_update = Operation(actions.update_meeting, MeetingChanges)
    cancel = Operation(actions.cancel_meeting, OptionalReason)

    @extend_schema(parameters=[FeedQuery], responses=CalendarFeedSerializer)
    @action(detail=False)
    def feed(self, request: Request) -> Response:
        """Get your personal URL for a scope's calendar. Anyone with the URL can read it."""
        if isinstance(request.auth, Token) and request.auth.is_limited:
            detail = "A limited token cannot get a calendar URL, which would outlast the token."
            raise Forbidden(detail, code="token_limited", next_step=USE_ANOTHER_TOKEN)
        scope = FeedQuery.read(request.query_params, context={"view": self})["scope"]
        return Response({"url": request.build_absolute_uri(feed_path(self.account, scope))})
