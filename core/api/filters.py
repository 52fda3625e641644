"""List filters. A misspelled or malformed parameter is rejected, never ignored."""

from functools import cache
from typing import Any

from django import forms
from django.db import models
from django.db.models import QuerySet
from django_filters import filters
from django_filters.rest_framework.backends import DjangoFilterBackend
from django_filters.rest_framework.filterset import FilterSet
from rest_framework.filters import SearchFilter, search_smart_split
from rest_framework.request import Request

from core.api.fields import RefIdField
from core.api.inputs import SearchQuery, reject_unknown_fields
from core.folding import fold_text
from core.records import AnyScopeRecord, Tenure


class StrictBooleanField(forms.TypedChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        kwargs.pop("widget", None)
        super().__init__(
            choices=[("true", "true"), ("false", "false")],
            coerce=lambda text: text == "true",
            error_messages={"invalid_choice": "This must be true or false."},
            **kwargs,
        )


class BooleanFilter(filters.BooleanFilter):
    field_class: Any = StrictBooleanField


class ScopeIdField(forms.UUIDField):
    def to_python(self, value: Any) -> Any:
        return super().to_python(value and value.rpartition(":")[2])


class ScopeFilter(filters.CharFilter):
    field_class = ScopeIdField


class RecordFilterSet(FilterSet):
    # Compare relations by id. Looking up the record would reveal whether the id exists.
    FILTER_DEFAULTS = {
        **FilterSet.FILTER_DEFAULTS,
        models.BooleanField: {"filter_class": BooleanFilter},
        models.ForeignKey: {"filter_class": filters.UUIDFilter},
        models.OneToOneField: {"filter_class": filters.UUIDFilter},
        models.ManyToManyField: {"filter_class": filters.UUIDFilter},
    }


@cache
def filterset_for(model: type[models.Model], fields: tuple[str, ...]) -> type[RecordFilterSet]:
    body: dict[str, Any] = {"Meta": type("Meta", (), {"model": model, "fields": fields})}
    if issubclass(model, Tenure):
        body["current"] = BooleanFilter(
            "ended_at", "isnull", help_text="True for records that have not ended."
        )
    if issubclass(model, AnyScopeRecord):
        body["scope"] = ScopeFilter("scope_id", help_text=RefIdField.__doc__)
    return type(f"{model.__name__}FilterSet", (RecordFilterSet,), body)


class FilterBackend(DjangoFilterBackend):
    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        return filterset_for(queryset.model, tuple(view.filterset_fields))

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        offered = self.get_filterset_class(view, queryset).base_filters
        search = ["search"] if view.search_fields else []
        reject_unknown_fields(
            request.query_params, [*offered, *search, "format", *view.paginator.parameters]
        )
        if words := request.query_params.get("search"):
            SearchQuery.read({"search": words})
        if offered.keys().isdisjoint(request.query_params):
            return queryset
        return super().filter_queryset(request, queryset, view)


class FoldedSearchFilter(SearchFilter):
    """`search`, which ignores case, accents and typographic punctuation."""

    def get_search_terms(self, request: Request) -> list[str]:
        words: Any = fold_text(request.query_params.get(self.search_param, ""))
        return search_smart_split(words)

    def construct_search(self, field_name: str, queryset: QuerySet[Any]) -> str:
        return f"{field_name}__folded_contains"
