from rest_framework import serializers

from core.api.inputs import HasGeometry, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.mapping import actions
from incidents.operations.mapping.models import MapFeature

EDITABLE_FIELDS = ["kind", "name", "note", "location", "latitude", "longitude", "geometry"]


class MapFeatureSerializer(RecordSerializer):
    geometry = serializers.DictField(allow_null=True, help_text="In GeoJSON. A point has none.")

    class Meta:
        model = MapFeature
        fields = ["incident", *EDITABLE_FIELDS]


class NewMapFeature(HasGeometry, ModelInput):
    class Meta:
        model = MapFeature
        fields = ["id", "incident", *EDITABLE_FIELDS]


class MapFeatureChanges(HasGeometry, ModelInput):
    class Meta:
        model = MapFeature
        fields = EDITABLE_FIELDS


@route("map-features")
class MapFeatureViewSet(RecordViewSet):
    serializer_class = MapFeatureSerializer
    filterset_fields = ["incident", "kind"]
    search_fields = ["name", "location", "note"]

    create = Operation(actions.add_feature, NewMapFeature)
    partial_update = Operation(actions.update_feature, MapFeatureChanges)
    end = Operation(actions.remove_feature, OptionalReason)
