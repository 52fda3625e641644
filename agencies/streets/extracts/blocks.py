"""Sorting features into blocks by layer, zoom level and place."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from agencies.streets.features import LAYERS, Box, Feature, enclosing, pack
from core.problems import TooLarge

FEATURES_PER_BLOCK = 2000
# Every process holds the road network in memory. The largest counties have about half as many.
MAX_ROAD_NODES = 8_000_000
MAX_PACKED_BYTES = 600 * 2**20


class Block(NamedTuple):
    layer: str
    min_zoom: int
    box: Box
    data: bytes


@dataclass
class Contents:
    blocks: list[Block] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)


class Packer:
    """Packs each block as soon as it is full, so that a large county takes little memory."""

    def __init__(self) -> None:
        self.contents = Contents()
        self._cells: dict[tuple[str, int, int, int], list[tuple[Feature, Box]]] = defaultdict(list)
        self._bytes = self._road_nodes = 0

    def add(self, feature: Feature, box: Box, min_zoom: int) -> None:
        layer = LAYERS[type(feature)]
        # A cell is about as wide as the map's tiles where its features first appear.
        degrees = 720 / 2 ** min(min_zoom + 1, 15)
        cell = (layer, min_zoom, int(box[0] // degrees), int(box[1] // degrees))
        self._cells[cell].append((feature, box))
        self.contents.counts[layer] += 1
        self._road_nodes += len(getattr(feature, "node_ids", ()))
        if len(self._cells[cell]) == FEATURES_PER_BLOCK:
            self._pack(cell)

    def finish(self) -> Contents:
        for cell in list(self._cells):
            self._pack(cell)
        return self.contents

    def _pack(self, cell: tuple[str, int, int, int]) -> None:
        features, boxes = zip(*self._cells.pop(cell), strict=True)
        block = Block(cell[0], cell[1], enclosing(list(boxes)), pack(features))
        self.contents.blocks.append(block)
        self._bytes += len(block.data)
        if self._road_nodes > MAX_ROAD_NODES or self._bytes > MAX_PACKED_BYTES:
            raise TooLarge(
                "The file covers too large an area. MACS can load up to "
                f"{MAX_ROAD_NODES:,} road points or {MAX_PACKED_BYTES // 2**20} MB of map at once.",
                field="file",
                next_step="Use a smaller extract, or give your jurisdictions boundaries so that "
                "the file is cut to them.",
            )
