from functools import cached_property
from typing import Any, cast

from django.db.models import QuerySet
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.filters import SearchFilter
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from core.access.policy import Viewer, one_of
from core.accounts.models import Account
from core.api.filters import FilterBackend
from core.api.pagination import KeysetPagination
from core.api.representation import RecordSerializer, represent
from core.journal.queries import read_cursor
from core.records import Record


def etag(record: Record) -> str:
    return f'"{record.revision}"'


class BaseViewSet(GenericViewSet[Any]):
    lookup_url_kwarg = "id"
    lookup_value_converter = "uuid"

    @property
    def account(self) -> Account:
        return cast(Account, self.request.user)

    @cached_property
    def viewer(self) -> Viewer:
        return Viewer.of(self.account)


def whole_list(results: object) -> Response:
    """A list that is part of the product, and so short that it has one page."""
    return Response({"results": results, "next": None, "cursor": read_cursor()})


def whole_list_of(item: type[serializers.Serializer[Any]]) -> Any:
    fields = {
        "results": item(many=True),
        "next": serializers.URLField(allow_null=True),
        "cursor": serializers.IntegerField(),
    }
    return inline_serializer(f"{item.__name__.removesuffix('Serializer')}List", fields)


class RecordViewSet(BaseViewSet):
    """Lists and shows one kind of record, through the access policy. Writes are `Operation`s."""

    serializer_class: type[RecordSerializer]
    pagination_class = KeysetPagination
    filter_backends = [FilterBackend, SearchFilter]
    ordering = ["created_at"]
    filterset_fields: list[str] = []
    search_fields: list[str] = []

    @property
    def model(self) -> type[Record]:
        return cast(type[Record], self.serializer_class.Meta.model)

    def visible_records(self) -> QuerySet[Any]:
        return self.viewer.visible(self.model._default_manager.all())

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model._default_manager.none()
        return self.visible_records()

    def get_object(self) -> Any:
        return one_of(self.visible_records(), self.kwargs["id"])

    def list(self, request: Request) -> Response:
        records = self.get_queryset().prefetch_related(*self.serializer_class.prefetch)
        page = self.paginate_queryset(self.filter_queryset(records)) or []
        return self.get_paginated_response(
            [represent(each, self.serializer_class) for each in page]
        )

    def retrieve(self, request: Request, **kwargs: Any) -> Response:
        record = self.get_object()
        return Response(represent(record, self.serializer_class), headers={"ETag": etag(record)})
