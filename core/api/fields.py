import re
from base64 import b64decode
from datetime import UTC, datetime
from math import isfinite
from typing import Any
from uuid import UUID

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import SkipField

from core.access.policy import find
from core.journal.struck import absence_of
from core.observations import observed
from core.problems import Invalid
from core.records import VIEW_DIRECTORY, Record, Ref, Scope

EARLIEST_YEAR, LATEST_YEAR = 1900, 2200
UNESCAPED_PLUS = re.compile(r"(?<=\d) (?=\d\d:\d\d$)(?<=.{17})")


class InstantField(serializers.DateTimeField):
    """A time with a UTC offset. A time without an offset is ambiguous, so it is rejected."""

    default_error_messages = {
        "invalid": "Write the time as 2025-01-07T10:30:00-08:00.",
        "offset_missing": "This time needs an offset, as in 2025-01-07T10:30:00-08:00.",
        "out_of_range": f"The year must be from {EARLIEST_YEAR} to {LATEST_YEAR}.",
    }

    def to_internal_value(self, value: Any) -> datetime:
        # In a URL, an unescaped plus sign arrives as a space.
        is_text = isinstance(value, str)
        return super().to_internal_value(UNESCAPED_PLUS.sub("+", value) if is_text else value)

    def enforce_timezone(self, value: datetime) -> datetime:
        if value.tzinfo is None:
            raise self._error("offset_missing")
        if not EARLIEST_YEAR <= value.year <= LATEST_YEAR:
            raise self._error("out_of_range")
        return value.astimezone(UTC)

    def _error(self, code: str) -> serializers.ValidationError:
        return serializers.ValidationError(self.error_messages[code], code=code)


class ObservedInstantField(InstantField):
    """When something happened or was seen, which cannot be in the future."""

    def to_internal_value(self, value: Any) -> datetime:
        return no_later_than_now(super().to_internal_value(value))


def no_later_than_now(moment: datetime) -> datetime:
    try:
        return observed(moment, field="")
    except Invalid as problem:
        raise serializers.ValidationError(problem.detail, code="in_the_future") from None


@extend_schema_field(OpenApiTypes.BYTE)
class Base64Field(serializers.Field[bytes, str, str, Any]):
    default_error_messages = {"invalid": "This must be the file's content, encoded as Base64."}

    def to_internal_value(self, data: Any) -> bytes:
        try:
            return b64decode(data, validate=True)
        except (TypeError, ValueError):
            self.fail("invalid")


class FiniteFloatField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if isinstance(data, bool) or not isfinite(number):
            self.fail("invalid")
        return number


@extend_schema_field(OpenApiTypes.UUID)
class Reference(serializers.PrimaryKeyRelatedField[Any]):
    """The id of a record that the caller may see."""

    default_error_messages = {
        "invalid": "This must be an id, which is a UUID.",
        "does_not_exist": "There is no such {kind}.",
    }

    def to_internal_value(self, data: Any) -> Record:
        records: Any = self.queryset
        model = records.model
        try:
            pk = UUID(data)
        except (ValueError, TypeError, AttributeError):
            self.fail("invalid")
        try:
            record: Record = model.with_id(pk)
            if not (model.can_reference_by_id or self.context["view"].viewer.may_see(record)):
                raise model.DoesNotExist
        except model.DoesNotExist:
            if model.read_right != VIEW_DIRECTORY:
                field = self.field_name or self.parent.field_name
                absence = absence_of(self.context["view"].viewer, model, pk, field)
                if absence.code == "struck" and getattr(self.parent, "ignores_struck", False):
                    raise SkipField from None
                raise absence from None
            self.fail("does_not_exist", kind=model._meta.verbose_name)
        return record


class RefField(serializers.CharField):
    default_error_messages = {"invalid": "Write this as a kind and an id: `incident:UUID`."}

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        text = super().run_validation(*args, **kwargs)
        try:
            return text and self.parse(text)
        except ValueError:
            self.fail("invalid")

    def parse(self, text: str) -> Any:
        return Ref.parse(text)


class ScopeReference(RefField):
    """`kind:UUID`, or the UUID alone, of a scope that the caller may see."""

    def __init__(self, base: type[Scope], **options: Any) -> None:
        super().__init__(**options)
        self.base = base

    def parse(self, text: str) -> Scope:
        return find(self.context["view"].viewer, self.base, UUID(text.rpartition(":")[2]))


class RefIdField(RefField):
    """`incident:UUID`, or the UUID alone."""

    def parse(self, text: str) -> UUID:
        return UUID(text.rpartition(":")[2])
