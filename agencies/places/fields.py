from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from agencies.places.coordinates import format_point

PAIR = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}


@extend_schema_field({"oneOf": [{"type": "string", "maxLength": 500}, PAIR]})
class PlaceField(serializers.CharField):
    """Anything that `places/` finds, as text. A [latitude, longitude] pair becomes text too."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=500, **options)

    def to_internal_value(self, data: Any) -> str:
        match data:
            case [int() | float() as north, int() | float() as east] if (
                abs(north) + abs(east) < 999
            ):
                return format_point(north, east)
        return super().to_internal_value(data)
