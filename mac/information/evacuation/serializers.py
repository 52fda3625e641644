from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.information.evacuation.models import EvacuationZone, ZoneShape, ZoneStatus


class EvacuationZoneSerializer(RecordSerializer):
    class Meta:
        model = EvacuationZone
        fields = ["name", "code", "description", "population", "geometry", "repair", "added_by"]
        fields += ["is_listed"]


class ZoneShapeSerializer(RecordSerializer):
    class Meta:
        model = ZoneShape
        fields = ["incident", "digest", "geometry"]


class NoticeZoneSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="The evacuation zone.")
    name = serializers.CharField()
    population = serializers.IntegerField(allow_null=True)
    shape = serializers.CharField(help_text="The digest of its outline in `zone-shapes/`.")
    was = serializers.ChoiceField(
        ZoneStatus.choices, help_text="The status that this incident had given it before."
    )
    is_held = serializers.BooleanField(
        help_text="True if a more urgent notice covers all or part of it, and goes on applying."
    )


class ZoneOverrideSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="Who chose to go ahead.")
    reason = serializers.CharField()
    against = serializers.ListField(
        child=serializers.CharField(), help_text="What it contradicts, each as `ZONE/STATUS`."
    )


class EvacuationSerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField(ZoneStatus.choices)
    set_at = serializers.DateTimeField(help_text="When the status was chosen.")
    zones = NoticeZoneSerializer(many=True)
    jurisdictions = serializers.ListField(child=serializers.UUIDField())
    override = ZoneOverrideSerializer(allow_null=True)
    route = serializers.CharField(allow_blank=True)
    shelters = serializers.ListField(
        child=serializers.CharField(), help_text="The open shelters that the draft named."
    )


class PublishedZoneSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="The evacuation zone.")
    name = serializers.CharField()
    population = serializers.IntegerField(allow_null=True)
    status = serializers.ChoiceField(ZoneStatus.choices)
    geometry = serializers.DictField(help_text="The outline that was approved.")
    release = serializers.UUIDField(source="notice.id")
    published_at = serializers.DateTimeField(source="notice.published_at")
