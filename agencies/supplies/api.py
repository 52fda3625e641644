from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from agencies.supplies import actions
from agencies.supplies.catalog import CATALOG, Category
from agencies.supplies.models import ResourceType, Stock
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import CatalogViewSet, RecordViewSet, single_page_serializer

STOCK_FIELDS = ["item", "quantity", "unit", "location"]
TYPE_FIELDS = ["name", "code", "kind", "discipline", "description", "types"]


class StockSerializer(RecordSerializer):
    class Meta:
        model = Stock
        fields = ["agency", *STOCK_FIELDS]


class NewStock(ModelInput):
    class Meta:
        model = Stock
        fields = ["id", "agency", *STOCK_FIELDS]


class StockChanges(ModelInput):
    class Meta:
        model = Stock
        fields = STOCK_FIELDS


@route("stock")
class StockViewSet(RecordViewSet):
    serializer_class = StockSerializer
    ordering = ["item"]
    filterset_fields = ["agency"]
    search_fields = ["item", "location"]

    create = Operation(actions.add_stock, NewStock)
    partial_update = Operation(actions.update_stock, StockChanges)


class ResourceTypeSerializer(RecordSerializer):
    class Meta:
        model = ResourceType
        fields = TYPE_FIELDS


class NewResourceType(ModelInput):
    class Meta:
        model = ResourceType
        fields = ["id", *TYPE_FIELDS]


class ResourceTypeChanges(ModelInput):
    class Meta:
        model = ResourceType
        fields = TYPE_FIELDS


@route("resource-types")
class ResourceTypeViewSet(RecordViewSet):
    serializer_class = ResourceTypeSerializer
    ordering = ["name"]
    filterset_fields = ["code"]
    search_fields = ["name", "code", "discipline"]

    create = Operation(actions.add_resource_type, NewResourceType)
    partial_update = Operation(actions.update_resource_type, ResourceTypeChanges)


class CatalogItemSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    category = serializers.ChoiceField(Category.choices)
    unit = serializers.CharField(help_text="The unit of measure that a request has by default.")


@route("catalog-items")
class CatalogItemViewSet(CatalogViewSet):
    @classmethod
    def entries(cls) -> object:
        return list(CATALOG.values())

    @extend_schema(
        responses=single_page_serializer(CatalogItemSerializer), operation_id="catalog_items_list"
    )
    def list(self, request: Request) -> HttpResponse:
        """List the built-in items that are suggested for requests and stock."""
        return self.list_entries()
