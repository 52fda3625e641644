"""Finding what to draw. Blocks never change, so each process keeps those that it used last."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
import shapely

from agencies.streets.basemap.frame import Frame, Shapes, to_world
from agencies.streets.features import Address, Place, Road, Shape, unpack
from agencies.streets.models import StreetArea, StreetBlock
from core.geometry import overlapping

CACHED_BLOCKS = 160
# How far outside the map, in pixels, a feature can be and still show in it or displace a label.
MARGINS = {"roads": 24, "shapes": 24, "addresses": 24, "places": 200}


class Item(NamedTuple):
    kind: str
    name: str
    min_zoom: int
    ref: str = ""
    is_one_way: bool = False
    # -1 in a tunnel, and 1 on a bridge.
    level: int = 0


Drawn = list[tuple[Item, Shapes]]


def gather(frame: Frame, areas: Sequence[StreetArea], detail: float) -> dict[str, Drawn]:
    """Return each layer's items that appear by zoom level `detail`, with their shapes in pixels."""
    found: dict[str, Drawn] = {layer: [] for layer in MARGINS}
    blocks = StreetBlock.objects.filter(
        overlapping(frame.degree_box(max(MARGINS.values()))),
        area_id__in=[area.id for area in areas],
        min_zoom__lte=int(detail),
    )
    for area_id, block_id, layer in blocks.order_by("id").values_list("area_id", "id", "layer"):
        items, shapes, bounds = _decode(area_id, block_id)
        left, top, right, bottom = frame.world_box(MARGINS[layer])
        is_near = (bounds[:, :2] <= (right, bottom)) & (bounds[:, 2:] >= (left, top))
        near = np.flatnonzero(is_near.all(axis=1))
        found[layer] += zip([items[i] for i in near], frame.to_pixels(shapes[near]), strict=True)
    if len(areas) > 1:
        return {layer: list(dict.fromkeys(drawn)) for layer, drawn in found.items()}
    return found


@lru_cache(CACHED_BLOCKS)
def _decode(area_id: UUID, block_id: int) -> tuple[list[Item], Shapes, Any]:
    block = StreetBlock.objects.filter(area_id=area_id, id=block_id).first()
    if block is None:
        # Its area was removed a moment ago.
        return [], np.empty(0, object), np.empty((0, 4))
    rows, zoom = unpack(block.data), block.min_zoom
    if block.layer == "roads":
        roads = [Road(*row) for row in rows]
        items = [
            Item(it.highway, it.name, zoom, it.ref, it.is_one_way, it.is_bridge - it.is_tunnel)
            for it in roads
        ]
        shapes = shapely.linestrings(
            np.concatenate([each.longitudes for each in roads]),
            np.concatenate([each.latitudes for each in roads]),
            indices=np.repeat(np.arange(len(roads)), [len(each.node_ids) for each in roads]),
        )
    elif block.layer == "shapes":
        drawn = [Shape(*row) for row in rows]
        items = [Item(each.kind, each.name, zoom) for each in drawn]
        shapes = shapely.from_wkb([bytes.fromhex(each.geometry) for each in drawn])
    elif block.layer == "places":
        places = [Place(*row) for row in rows]
        items = [Item(each.kind, each.name, zoom) for each in places]
        shapes = shapely.points([each.box[:2] for each in places])
    else:
        addresses = [Address(*row) for row in rows]
        items = [Item("address", each.number, zoom) for each in addresses]
        shapes = shapely.points([each.box[:2] for each in addresses])
    projected = to_world(shapes)
    return items, projected, shapely.bounds(projected)
