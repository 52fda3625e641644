from rest_framework import serializers

from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from incidents.operations.organization.chart.models import Appointment, Element

PLACE_FIELDS = ["location", "latitude", "longitude", "geometry", "minimum"]


class AppointmentSerializer(RecordSerializer):
    duties_done = serializers.ListField(
        child=serializers.IntegerField(),
        help_text="The zero-based indexes of the completed items in the position's `duties`.",
    )

    class Meta:
        model = Appointment
        fields = ["incident", "position", "element", "capacity", "is_interim", "duties_done"]
        fields += POSTING_FIELDS


class ElementSerializer(RecordSerializer):
    geometry = serializers.DictField(allow_null=True, help_text="Its area or breaks, in GeoJSON.")

    class Meta:
        model = Element
        fields = ["incident", "position", "level", "name", "parent", "channel", *PLACE_FIELDS]
