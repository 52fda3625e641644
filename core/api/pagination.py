from typing import Any

from django.core import signing
from django.db.models import Q
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.api.inputs import StrictSerializer
from core.journal.queries import read_cursor
from core.problems import Invalid

DEFAULT_LIMIT, MAX_LIMIT = 100, 1000


class PageQuery(StrictSerializer):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)
    page = serializers.CharField(required=False)


class KeysetPagination(BasePagination):
    """Pagination that continues after the last row returned, so new rows never shift a page.

    Every page carries the first page's journal cursor. Applying the events after that cursor brings
    all of the pages up to date.
    """

    parameters = ("limit", "page")

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        given = request.query_params
        query = PageQuery.read({name: given[name] for name in self.parameters if name in given})
        ordering, limit = [*view.ordering, "id"], query["limit"]
        if "page" in query:
            self.cursor, position = _read_page_token(query["page"], request.path)
            queryset = queryset.filter(_after(ordering, position))
        else:
            self.cursor = read_cursor()

        rows = list(queryset.order_by(*ordering)[: limit + 1])
        self.next = None
        if len(rows) > limit:
            position = [str(getattr(rows[limit - 1], name.lstrip("-"))) for name in ordering]
            page = signing.dumps([self.cursor, position], salt=request.path)
            self.next = replace_query_param(request.build_absolute_uri(), "page", page)
        return rows[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next, "cursor": self.cursor})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return {
            "type": "object",
            "required": ["results", "next", "cursor"],
            "properties": {
                "results": schema,
                "next": {"type": ["string", "null"], "format": "uri"},
                "cursor": {
                    "type": "integer",
                    "description": "Subscribe to the events after this cursor.",
                },
            },
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        limit = {"type": "integer", "minimum": 1, "maximum": MAX_LIMIT, "default": DEFAULT_LIMIT}
        page = {"type": "string", "description": "The page token from the `next` URL."}
        return [
            {"name": "limit", "in": "query", "schema": limit},
            {"name": "page", "in": "query", "schema": page},
        ]


def _read_page_token(page: str, path: str) -> Any:
    try:
        return signing.loads(page, salt=path)
    except signing.BadSignature:
        raise Invalid(
            "This is not a valid page for this list. Use the `next` URL.", field="page"
        ) from None


def _after(ordering: list[str], position: list[str]) -> Q:
    condition, equal = Q(), Q()
    for name, value in zip(ordering, position, strict=True):
        column = name.lstrip("-")
        condition |= equal & Q(**{f"{column}__{'gt' if name == column else 'lt'}": value})
        equal &= Q(**{column: value})
    return condition
