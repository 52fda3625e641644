from typing import Any

from rest_framework import serializers

from core.journal.past import Past
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.incident.queries import latest_perimeter
from incidents.operations.mapping.drawing import Drawn, drawing_of
from incidents.operations.mapping.symbols import PERIMETER


class DrawnSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField(source="record.ref", help_text="Its record, as `kind:ID`.")
    symbol = serializers.CharField(source="symbol.label", help_text="Its entry in the legend.")
    name = serializers.CharField()
    detail = serializers.CharField(allow_blank=True)


class DrawnFeatureSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(default="Feature")
    geometry = serializers.DictField(allow_null=True, help_text="Null if it has no place yet.")
    properties = DrawnSerializer(source="*")


class DrawingSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(default="FeatureCollection")
    features = DrawnFeatureSerializer(many=True)


def show_drawing(incident: Incident, past: Past | None) -> Any:
    if past:
        known = past.within([incident.id], Perimeter)
        perimeter = max(known, key=lambda e: (e.observed_at, e.created_at), default=None)
    else:
        perimeter = latest_perimeter(incident)
    drawing = drawing_of([incident.id], past=past)
    if perimeter:
        drawing.insert(0, Drawn(perimeter, PERIMETER, PERIMETER.label, perimeter.geometry))
    return DrawingSerializer({"features": drawing}).data
