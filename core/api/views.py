from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, cast
from uuid import UUID

import orjson
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from core.access.policy import Viewer
from core.accounts.models import Account
from core.api.downloads import download
from core.api.encoding import AlwaysJSON, encode
from core.api.filters import FilterBackend, FoldedSearchFilter
from core.api.pagination import KeysetPagination
from core.api.representation import RecordSerializer, as_rows, represent, represent_each
from core.exports.formats import FORMATS, TABLE_FORMATS
from core.exports.table import ExportTable, list_records
from core.geometry import GeoJSON
from core.journal.queries import read_cursor
from core.journal.struck import absence_of
from core.problems import Invalid
from core.records import Record
from core.wording import listed


def etag(record: Record) -> str:
    return f'"{record.revision}"'


class BaseViewSet(GenericViewSet[Any]):
    content_negotiation_class: Any = AlwaysJSON
    lookup_url_kwarg = "id"
    lookup_value_converter = "uuid"

    @property
    def account(self) -> Account:
        return cast(Account, self.request.user)

    @cached_property
    def viewer(self) -> Viewer:
        return Viewer.of(self.account)


class ListViewSet(BaseViewSet):
    """A list that can be downloaded as a file with `?format=`."""

    @classmethod
    def formats(cls) -> list[str]:
        return TABLE_FORMATS

    @cached_property
    def file_format(self) -> str | None:
        asked, offered = self.request.query_params.get("format", "json"), self.formats()
        if asked != "json" and asked not in offered:
            raise Invalid(f"This list is available as json, {listed(offered)}.", field="format")
        return None if asked == "json" else asked

    def as_file(self, rows: ExportTable) -> HttpResponse:
        written = FORMATS[str(self.file_format)]
        name = f"{rows.title}.{self.file_format}"
        return download(written.write(rows), name, written.media_type)


class CatalogViewSet(ListViewSet):
    """A list of built-in entries, which are the same in every installation."""

    @classmethod
    def entries(cls) -> object:
        raise NotImplementedError

    @classmethod
    def as_listed(cls, title: str) -> ExportTable:
        rows = orjson.loads(encode(cls.entries()))
        return ExportTable(title, list(rows[0]), rows)

    def list_entries(self) -> HttpResponse:
        if self.file_format:
            return self.as_file(self.as_listed(self.basename))
        return single_page(self.entries())


def single_page(results: object) -> Response:
    """Return a short list as a single page."""
    return Response({"results": results, "next": None, "cursor": read_cursor()})


def single_page_serializer(item: type[serializers.Serializer[Any]]) -> Any:
    fields = {
        "results": item(many=True),
        "next": serializers.URLField(allow_null=True),
        "cursor": serializers.IntegerField(),
    }
    return inline_serializer(f"{item.__name__.removesuffix('Serializer')}List", fields)


class RecordViewSet(ListViewSet):
    """Lists and shows one kind of record, through the access policy. Writes are `Operation`s."""

    serializer_class: type[RecordSerializer]
    pagination_class = KeysetPagination
    filter_backends = [FilterBackend, FoldedSearchFilter]
    ordering = ["created_at"]
    filterset_fields: list[str] = []
    search_fields: list[str] = []
    # For map exports, when boundaries are stored in separate records: returns (id, geometry) pairs.
    outlines: Callable[[QuerySet[Any]], Iterable[tuple[UUID, GeoJSON]]] | None = None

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
        record = self.visible_records().filter(pk=self.kwargs["id"]).first()
        if record is None:
            raise absence_of(self.viewer, self.model, self.kwargs["id"])
        return record

    @classmethod
    def formats(cls) -> list[str]:
        has_location = not {"latitude", "geometry"}.isdisjoint(cls.serializer_class.Meta.fields)
        return list(FORMATS) if has_location or cls.outlines else TABLE_FORMATS

    @classmethod
    def as_listed(
        cls, title: str, records: QuerySet[Any], file_format: str, viewer: Viewer | None
    ) -> ExportTable:
        ordered = records.order_by(*cls.ordering, "id")
        table = list_records(title, ordered, cls.serializer_class, viewer)
        if file_format in TABLE_FORMATS or cls.outlines is None:
            return table
        outlines = dict(cls.outlines(records))
        return replace(table, rows=(r | {"geometry": outlines.get(r["id"])} for r in table.rows))

    def list(self, request: Request) -> HttpResponse:
        records = self.filter_queryset(self.get_queryset())
        if file_format := self.file_format:
            return self.as_file(self.as_listed(self.basename, records, file_format, self.viewer))
        page = self.paginate_queryset(as_rows(records, self.serializer_class)) or []
        return self.get_paginated_response(represent_each(page, self.serializer_class))

    def retrieve(self, request: Request, **kwargs: Any) -> Response:
        record = self.get_object()
        return Response(represent(record, self.serializer_class), headers={"ETag": etag(record)})
