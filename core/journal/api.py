from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.fields import RefIdField
from core.api.inputs import SearchQuery
from core.api.pagination import DEFAULT_LIMIT, MAX_LIMIT
from core.api.routing import route
from core.api.views import ListViewSet
from core.exports.table import ExportTable, check_row_limit
from core.journal import queries
from core.journal.models import Event


class EventSerializer(serializers.Serializer[Any]):
    seq = serializers.IntegerField()
    type = serializers.CharField(help_text="The subject's kind and a verb: `check_in.created`.")
    scope = serializers.CharField(help_text="`incident:ID`, `agency:ID` and so on.")
    subject = serializers.CharField(help_text="The kind and id of the record that changed.")
    actor = serializers.UUIDField(allow_null=True, help_text="An account; null for MACS itself.")
    actor_name = serializers.CharField()
    on_behalf_of = serializers.UUIDField(allow_null=True, help_text="A person.")
    on_behalf_of_name = serializers.CharField(allow_blank=True)
    occurred_at = serializers.DateTimeField()
    recorded_at = serializers.DateTimeField()
    summary = serializers.CharField()
    data = serializers.DictField(  # type: ignore[assignment]
        help_text="The subject after the change, as the API shows it."
    )
    hash = serializers.CharField()


class EventPageSerializer(serializers.Serializer[Any]):
    results = EventSerializer(many=True)
    next = serializers.URLField(allow_null=True)
    cursor = serializers.IntegerField(help_text="Send this as `after` to get the next events.")


class EventQuery(SearchQuery):
    after = serializers.IntegerField(min_value=0, default=0)
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)
    scope = serializers.ListField(child=RefIdField(), default=list, max_length=100)
    subject = RefIdField(required=False)
    type = serializers.CharField(
        required=False, help_text="A full event type, or only a subject kind."
    )
    format = serializers.CharField(required=False)


def list_events(events: QuerySet[Event]) -> ExportTable:
    check_row_limit(events)
    rows = map(queries.represent_event, events.order_by("seq").iterator())
    return ExportTable("events", list(EventSerializer().fields), rows)


@route("events")
class EventViewSet(ListViewSet):
    @extend_schema(parameters=[EventQuery], responses=EventPageSerializer, operation_id="events")
    def list(self, request: Request) -> HttpResponse:
        """The events that you may see, in the order in which they were committed."""
        query = EventQuery.read(request.query_params)
        head = queries.read_cursor()
        queries.ensure_cursor_is_known(query["after"], head)

        events = queries.visible_events(self.viewer, query["scope"])
        if "subject" in query:
            events = events.filter(subject_id=query["subject"])
        if "type" in query:
            events = events.filter(Q(type=query["type"]) | Q(subject_kind=query["type"]))
        events = queries.search_events(events, query.get("search", ""))
        if self.file_format:
            return self.as_file(list_events(events.filter(seq__gt=query["after"], seq__lte=head)))
        page = queries.read_page(events, after=query["after"], until=head, limit=query["limit"])

        following = replace_query_param(request.build_absolute_uri(), "after", page.cursor)
        return Response(
            {
                "results": [queries.represent_event(event) for event in page.events],
                "next": following if page.cursor < head else None,
                "cursor": page.cursor,
            }
        )
