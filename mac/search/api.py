from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.inputs import SearchQuery
from core.api.routing import route
from core.api.views import BaseViewSet
from core.journal.queries import read_cursor
from mac.search.queries import MAX_OFFSET, search
from mac.search.sources import SOURCES

KINDS = ", ".join(f"`{kind}`" for kind in SOURCES)


class SearchEverythingQuery(SearchQuery):
    kind = serializers.ChoiceField(list(SOURCES), required=False, help_text="Only this kind.")
    limit = serializers.IntegerField(
        min_value=1, max_value=100, default=10, help_text="The most results of each kind."
    )
    offset = serializers.IntegerField(
        min_value=0, max_value=MAX_OFFSET, default=0, help_text="How many of each kind to skip."
    )


class SearchResultSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=f"One of {KINDS}.")
    subject = serializers.CharField(
        source="match.subject", help_text="The kind and id of the record: `check_in:ID`."
    )
    scope = serializers.CharField(
        source="match.scope", help_text="`incident:ID`, `agency:ID` and so on."
    )
    title = serializers.CharField(source="match.title")
    detail = serializers.CharField(source="match.detail", allow_blank=True)
    incident_name = serializers.CharField(source="incident.marked_name", allow_null=True)
    occurred_at = serializers.DateTimeField(
        source="match.occurred_at", allow_null=True, help_text="The time of a log line."
    )


class SearchResultsSerializer(serializers.Serializer[Any]):
    results = SearchResultSerializer(many=True)
    more = serializers.ListField(
        child=serializers.CharField(), help_text="The kinds that have further results."
    )
    next = serializers.URLField(allow_null=True)
    cursor = serializers.IntegerField()


@route("search")
class SearchViewSet(BaseViewSet):
    @extend_schema(
        parameters=[SearchEverythingQuery], responses=SearchResultsSerializer, operation_id="search"
    )
    def list(self, request: Request) -> Response:
        """Find the incidents, units, people, requests, releases and log lines that you may see."""
        query = SearchEverythingQuery.read(request.query_params)
        cursor = read_cursor()
        found = search(self.viewer, query.pop("search", ""), **query)
        end = query["offset"] + query["limit"]
        following = replace_query_param(request.build_absolute_uri(), "offset", end)
        page = {"next": following if found.more and end <= MAX_OFFSET else None, "cursor": cursor}
        return Response(SearchResultsSerializer(vars(found) | page).data)
