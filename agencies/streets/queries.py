"""Reading the loaded streets. Cache whatever you build from them under `streets_version()`."""

from collections.abc import Iterator
from hashlib import sha256
from typing import TypeVar
from uuid import UUID

from django.db.models import QuerySet

from agencies.streets.features import LAYERS, Address, Place, Road, boxes_overlap, unpack
from agencies.streets.models import StreetArea, StreetBlock
from core.geometry import Box, overlapping
from core.prepared import fetch

F = TypeVar("F", Road, Address, Place)

BLOCKS_PER_QUERY = 50
# In degrees. Two features this close with one id are the same, though one may have been edited.
SAME_FEATURE_MARGIN = 0.005


def _current_areas() -> QuerySet[StreetArea]:
    return StreetArea.objects.current().order_by("-started_at", "id")


def loaded_areas() -> list[StreetArea]:
    """Return the areas that are in use, the newest first."""
    return list(fetch(_current_areas))


def streets_version() -> str:
    """Return a stamp that changes whenever the streets do, or "" if there are none."""
    return version_of(loaded_areas())


def version_of(areas: list[StreetArea]) -> str:
    ids = b"".join(area.id.bytes for area in areas)
    return sha256(ids).hexdigest()[:16] if ids else ""


def roads(box: Box | None = None) -> Iterator[Road]:
    return _features(Road, box)


def addresses(box: Box | None = None) -> Iterator[Address]:
    return _features(Address, box)


def places(box: Box | None = None) -> Iterator[Place]:
    return _features(Place, box)


def _features(kind: type[F], box: Box | None) -> Iterator[F]:
    """Yield the features in a box, or all. Of those that two files share, the newer one is used."""
    areas = loaded_areas()
    newer: dict[int | str, Box] = {}
    for area in areas:
        seen: dict[int | str, Box] = {}
        for feature in features_of(area.id, kind, box):
            twin = newer.get(feature.osm_id)
            if twin and boxes_overlap(twin, feature.box, SAME_FEATURE_MARGIN):
                continue
            if area is not areas[-1] and not (isinstance(feature, Road) and feature.is_partial):
                seen[feature.osm_id] = feature.box
            yield feature
        newer |= seen


def features_of(area_id: UUID, kind: type[F], box: Box | None = None) -> Iterator[F]:
    blocks = StreetBlock.objects.filter(area_id=area_id, layer=LAYERS[kind]).order_by("id")
    ids = list((blocks.filter(overlapping(box)) if box else blocks).values_list("id", flat=True))
    for start in range(0, len(ids), BLOCKS_PER_QUERY):
        batch = blocks.filter(id__in=ids[start : start + BLOCKS_PER_QUERY])
        for data in batch.values_list("data", flat=True):
            for row in unpack(data):
                feature = kind(*row)
                if box is None or boxes_overlap(box, feature.box):
                    yield feature
