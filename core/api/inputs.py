"""Request inputs. They validate only the format. Actions check rights and rules."""

from collections.abc import Mapping
from copy import deepcopy
from datetime import datetime
from difflib import get_close_matches
from functools import cache
from itertools import islice
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils import timezone
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail
from rest_framework.fields import empty
from rest_framework.utils.serializer_helpers import BindingDict
from rest_framework.validators import UniqueValidator

from core.api.errors import MAX_ERRORS, MAX_NAME_LENGTH
from core.api.fields import (
    FiniteFloatField,
    InstantField,
    ObservedInstantField,
    Reference,
    no_later_than_now,
)
from core.observations import ObservedTimeField
from core.wording import one_line

# The limit for a list or a mapping that does not set its own.
MAX_ITEMS = 5000
# A field that takes more than this is for prose, such as a reason or a comment.
MAX_LINE_LENGTH = 1000


def reject_unknown_fields(names: Any, known: Any) -> None:
    errors = {}
    for name in islice((each for each in names if each not in known), MAX_ERRORS):
        similar = get_close_matches(name[:MAX_NAME_LENGTH], list(known), n=1)
        hint = f" Did you mean {similar[0]}?" if similar else ""
        errors[name] = [ErrorDetail(f"This field is not accepted here.{hint}", "unknown_field")]
    if errors:
        raise serializers.ValidationError(errors)


def _check_shape(field: Any, value: Any, key: str | int) -> None:
    """Reject too many items, or an item with unknown fields, before any item is validated.

    Django REST framework counts a list only after validating it, which can take a query an item.
    """
    if not isinstance(value, list | dict):
        return
    try:
        if isinstance(field, StrictSerializer) and isinstance(value, dict):
            field.check_shape(value)
        elif child := getattr(field, "child", None) or getattr(field, "child_relation", None):
            if len(value) > (limit := getattr(field, "max_length", None) or MAX_ITEMS):
                message = f"Ensure this field has no more than {limit} elements."
                raise serializers.ValidationError(message, code="max_length")
            for inner, item in value.items() if isinstance(value, dict) else enumerate(value):
                _check_shape(child, item, inner)
    except serializers.ValidationError as error:
        raise serializers.ValidationError({str(key): error.detail}) from None


def holds_one_line(field: Any) -> bool:
    """Return whether a field is for one line of text. A password is kept exactly as it is sent."""
    if not isinstance(field, serializers.CharField) or not field.trim_whitespace:
        return False
    is_text_area = field.style.get("base_template") == "textarea.html"
    return not is_text_area and (field.max_length or 0) <= MAX_LINE_LENGTH


def _with_lines_joined(field: Any, value: Any) -> Any:
    """Join the lines of any text that was pasted into a single-line field, at any depth."""
    child = getattr(field, "child", None)
    match value:
        case str() if holds_one_line(field):
            return one_line(value)
        case dict() if isinstance(field, serializers.Serializer):
            return {
                name: _with_lines_joined(field.fields.get(name), v) for name, v in value.items()
            }
        case dict() if child:
            return {name: _with_lines_joined(child, item) for name, item in value.items()}
        case list() if child:
            return [_with_lines_joined(child, item) for item in value]
    return value


class StrictSerializer(serializers.Serializer[Any]):
    @classmethod
    def read(cls, data: Any, **options: Any) -> dict[str, Any]:
        serializer = cls(data=data, **options)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            self.check_shape(data)
        return super().to_internal_value(data)

    def check_shape(self, data: Mapping[str, Any]) -> None:
        reject_unknown_fields(data, self.fields)
        for name in data:
            _check_shape(self.fields[name], data[name], name)


class Input(StrictSerializer):
    """The body of a write. Its fields become the action's keyword arguments."""

    @classmethod
    def field_names(cls) -> set[str]:
        return set(_fields_of(cls))

    @classmethod
    def read(cls, data: Any, **options: Any) -> dict[str, Any]:
        """Validate the data, building only the fields that are needed.

        Building all of the other fields would take longer than the write itself.
        """
        offered, serializer = _fields_of(cls), cls(data=data, **options)
        reject_unknown_fields(data, offered)
        needed = vars(serializer)["fields"] = BindingDict(serializer)
        for name, field in offered.items():
            if name in data or field.required or field.default is not empty:
                needed[name] = deepcopy(field)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(_with_lines_joined(self, data))

    def get_fields(self) -> dict[str, Any]:
        return {
            **super().get_fields(),
            "occurred_at": InstantField(
                required=False, help_text="When it happened, if earlier than now."
            ),
            "on_behalf_of": Reference(
                queryset=apps.get_model(settings.PERSON_MODEL)._default_manager.all(),
                required=False,
                help_text="The person on whose behalf you are recording this.",
            ),
            "if_unchanged": serializers.DictField(
                required=False,
                help_text="Fields of the record, with the values that you read. "
                "Fail with `edit_conflict` if any has changed.",
            ),
        }

    def validate_occurred_at(self, value: datetime) -> datetime:
        return no_later_than_now(value)


@cache
def _fields_of(takes: type[Input]) -> dict[str, Any]:
    return takes().get_fields()


class Urgent(Input):
    """Input for a call for help. It is never rejected because a device's clock is fast."""

    # Nor is it rejected for naming a unit that was struck while the call was on its way.
    ignores_struck = True

    def validate_occurred_at(self, value: datetime) -> datetime:
        return min(value, timezone.now())


class ModelInput(Input, serializers.ModelSerializer[Any]):
    """An input whose fields come from a model. `Meta.optional` lists the optional ones."""

    serializer_related_field = Reference
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.DateTimeField: InstantField,
        ObservedTimeField: ObservedInstantField,
        models.FloatField: FiniteFloatField,
    }

    def get_extra_kwargs(self) -> dict[str, Any]:
        return {name: {"required": False} for name in getattr(self.Meta, "optional", [])}

    # The action checks uniqueness instead. It does so under a lock, and gives a better message.

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(
        self, field_names: Any, declared_fields: Any, extra_kwargs: Any
    ) -> tuple[Any, dict[str, Any]]:
        return extra_kwargs, {}

    def include_extra_kwargs(self, kwargs: Any, extra_kwargs: Any) -> Any:
        validators = kwargs.get("validators", [])
        kwargs["validators"] = [v for v in validators if not isinstance(v, UniqueValidator)]
        return super().include_extra_kwargs(kwargs, extra_kwargs)


class SearchQuery(StrictSerializer):
    search = serializers.CharField(max_length=200, required=False, allow_blank=True)


class MomentQuery(StrictSerializer):
    at = InstantField(required=False, help_text="Show the state at this past time.")
    as_recorded = serializers.BooleanField(
        required=False, help_text="With `at`: exclude entries that were logged after that time."
    )

    def validate_at(self, value: datetime) -> datetime:
        return no_later_than_now(value)


class HasGeometry(Input):
    geometry = serializers.DictField(
        required=False, allow_null=True, help_text="An area or a line, in GeoJSON."
    )


class Reason(Input):
    reason = serializers.CharField(max_length=2000)


class OptionalReason(Input):
    reason = serializers.CharField(max_length=2000, required=False, allow_blank=True)
