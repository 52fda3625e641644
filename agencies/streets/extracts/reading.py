"""Reading an extract into blocks. Nothing here touches the database.

The file is read twice: first its nodes and relations, then its ways. Their order does not matter.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import groupby
from math import ceil, log2, sqrt, tanh
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import osmium
import shapely
from osmium.filter import KeyFilter
from shapely.geometry.base import BaseGeometry

from agencies.streets.extracts import tags as meaning
from agencies.streets.extracts.blocks import Contents, Packer
from agencies.streets.extracts.coast import seas
from agencies.streets.extracts.formats import check_file, damaged, unusable
from agencies.streets.extracts.tags import Tags
from agencies.streets.features import Box, Shape, boxes_overlap, enclosing
from core.problems import Invalid

# A node's id, longitude and latitude.
Node = tuple[int, float, float]
# Told the share of the reading that is done, from 0 to 1.
Progress = Callable[[float], None]

REPORT_EVERY = 5000
# A file does not say how much it holds. Progress is estimated from these usual sizes of a way.
BYTES_PER_WAY = {"pbf": 80, "osm": 1400, "osm.gz": 160, "osm.bz2": 120}
# A way is taken to stray no farther than this from its ends for each node that it has.
DEGREES_PER_NODE = 0.005
ADDRESS_ZOOM = 18
# Larger areas are cut up, so that drawing a street never reads a whole lake.
MAX_SHAPE_POINTS = 2000


def read_extract(path: Path, outline: BaseGeometry | None, progress: Progress) -> Contents:
    """Read what lies within the outline, or everything if there is none."""
    file_format = check_file(path)
    # With a relative path, osmium would take "-" for standard input and "http:x" for an address.
    file = osmium.io.File(str(path.absolute()), file_format)
    expected = 1 + path.stat().st_size / BYTES_PER_WAY[file_format]
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # A state has too many nodes to keep their locations in memory.
        # osmium cannot take a name with a comma, and then makes a temporary file of its own.
        name = "" if "," in folder else f",{Path(folder, 'nodes')}"
        locations = osmium.index.create_map(f"sparse_file_array{name}")
        try:
            return Reader(file, locations, outline).read(progress, expected)
        except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
            raise damaged(error) from error


class Reader:
    def __init__(self, file: Any, locations: Any, outline: BaseGeometry | None) -> None:
        self.file, self.outline = file, outline
        self.locator = osmium.NodeLocationsForWays(locations)
        self.locator.ignore_errors()
        self.bounds: Box = outline.bounds if outline else (-180, -90, 180, 90)
        shapely.prepare(outline)
        self.packer = Packer()
        self.relations: list[tuple[int, Tags, list[int]]] = []
        self.members: dict[int, BaseGeometry | None] = {}
        # A lake needs its whole shore, however far away the other side is.
        self.shores: set[int] = set()
        self.coastlines: list[BaseGeometry] = []
        self.has_roads = False

    def read(self, progress: Progress, expected_ways: float) -> Contents:
        self._read_nodes_and_relations(lambda count: progress(tanh(10 * count / expected_ways) / 5))
        self._read_ways(lambda count: progress(0.2 + 0.8 * tanh(1.5 * count / expected_ways)))
        if not self.has_roads:
            raise unusable("The file has no roads in it.")
        if not self.packer.contents.counts["roads"]:
            raise Invalid("The file has no roads within the outline.", code="outside_jurisdictions")
        for osm_id, tags, ways in self.relations:
            self._add_relation(osm_id, tags, ways)
        blocks = self.packer.finish().blocks
        if self.coastlines:
            box = enclosing([each.box for each in blocks if each.layer == "roads"])
            for sea in seas(self.coastlines, box):
                self._add_area("water", "", sea)
        return self.packer.finish()

    def _objects(self, kinds: Any, *filters: Any) -> Iterator[Any]:
        with osmium.io.Reader(self.file, kinds) as reader:
            if reader.header().has_multiple_object_versions:
                raise unusable("This is a file of OpenStreetMap's history, not an extract.")
            yield from osmium.OsmFileIterator(reader, *filters)

    def _read_nodes_and_relations(self, on_count: Callable[[int], None]) -> None:
        kinds = osmium.osm.NODE | osmium.osm.RELATION
        found = self._objects(kinds, self.locator, KeyFilter(*meaning.USEFUL_KEYS))
        for count, each in enumerate(found):
            if count % REPORT_EVERY == 0:
                on_count(count)
            if not each.visible:
                continue
            if each.is_node():
                at = each.location
                if at.valid() and self._is_wanted((at.lon, at.lat, at.lon, at.lat)):
                    self._add_point(f"n{each.id}", dict(each.tags), at.lon, at.lat)
            elif each.tags.get("type") == "multipolygon":
                ways = [member.ref for member in each.members if member.type == "w"]
                self.relations.append((each.id, tags := dict(each.tags), ways))
                self.members.update(dict.fromkeys(ways))
                if meaning.area_kind(tags) == "water":
                    self.shores.update(ways)

    def _read_ways(self, on_count: Callable[[int], None]) -> None:
        for count, way in enumerate(self._objects(osmium.osm.WAY, self.locator)):
            if count % REPORT_EVERY == 0:
                on_count(count)
            if not way.visible or (self.has_roads and self._is_far_away(way)):
                continue
            tags, runs = dict(way.tags), self._runs(way)
            if way.id in self.members and runs:
                self.members[way.id] = shapely.MultiLineString([_line(each) for each in runs])
            for nodes in runs:
                self._add_way(way.id, tags, nodes, is_partial=len(nodes) < len(way.nodes))

    def _is_far_away(self, way: Any) -> bool:
        """Most of a state's ways can be skipped after a look at their two ends."""
        nodes = way.nodes
        if self.outline is None or len(nodes) < 2 or way.id in self.shores:
            return False
        first, last = nodes[0].location, nodes[-1].location
        if not (first.valid() and last.valid()):
            return False
        (west, east), (south, north) = sorted([first.lon, last.lon]), sorted([first.lat, last.lat])
        is_near = boxes_overlap(
            (west, south, east, north), self.bounds, margin=DEGREES_PER_NODE * len(nodes)
        )
        return not is_near and way.tags.get("natural") != "coastline"

    def _runs(self, way: Any) -> list[list[Node]]:
        """Return the way's nodes, divided wherever the file lacks one."""
        nodes = [
            (each.ref, at.lon, at.lat) if (at := each.location).valid() else self._new(each.ref)
            for each in way.nodes
        ]
        runs = [list(filter(None, run)) for is_known, run in groupby(nodes, bool) if is_known]
        return [run for run in runs if len(run) > 1]

    def _new(self, node_id: int) -> Node | None:
        return self._new_nodes.get(node_id) if node_id < 0 else None

    @cached_property
    def _new_nodes(self) -> dict[int, Node]:
        """An editor gives negative ids to the nodes that it adds, and osmium does not keep them."""
        return {
            each.id: (each.id, each.lon, each.lat)
            for each in self._objects(osmium.osm.NODE)
            if each.id < 0 and each.location.valid()
        }

    def _is_wanted(self, box: Box) -> bool:
        return boxes_overlap(box, self.bounds) and (
            self.outline is None
            or bool(shapely.intersects_xy(self.outline, box[0], box[1]))
            or self.outline.intersects(shapely.box(*box))
        )

    def _add_way(self, osm_id: int, tags: Tags, nodes: list[Node], *, is_partial: bool) -> None:
        _, longitudes, latitudes = zip(*nodes, strict=True)
        box = min(longitudes), min(latitudes), max(longitudes), max(latitudes)
        is_road = meaning.is_road(tags)
        self.has_roads |= is_road
        if tags.get("natural") == "coastline":
            self.coastlines.append(_line(nodes))
        if not tags or not self._is_wanted(box):
            return
        if is_road:
            road = meaning.read_road(osm_id, tags, nodes, is_partial=is_partial)
            self.packer.add(road, box, meaning.ROAD_ZOOMS[road.highway])
        elif kind := meaning.line_kind(tags):
            shape = Shape(kind, meaning.text(tags, "name"), _line(nodes).wkb_hex)
            self.packer.add(shape, box, meaning.LINE_ZOOMS[kind])
        elif len(nodes) > 3 and nodes[0] == nodes[-1]:
            self._add_polygon(f"w{osm_id}", tags, shapely.polygons([each[1:] for each in nodes]))
        else:
            self._add_point(f"w{osm_id}", tags, *nodes[len(nodes) // 2][1:])

    def _add_relation(self, osm_id: int, tags: Tags, ways: list[int]) -> None:
        lines = [line for way in ways if (line := self.members[way])]
        if lines and self._is_wanted(enclosing([each.bounds for each in lines])):
            polygon = shapely.build_area(shapely.union_all(lines))
            if not polygon.is_empty:
                self._add_polygon(f"r{osm_id}", tags, polygon)

    def _add_polygon(self, osm_id: str, tags: Tags, polygon: BaseGeometry) -> None:
        if not polygon.is_valid:
            polygon = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
        if polygon.is_empty:
            return
        if "name" in tags or "addr:housenumber" in tags:
            longitude, latitude = shapely.get_coordinates(polygon.point_on_surface())[0].tolist()
            self._add_point(osm_id, tags, round(longitude, 7), round(latitude, 7))
        if (kind := meaning.area_kind(tags)) == "building":
            self.packer.add(Shape(kind, "", polygon.wkb_hex), polygon.bounds, meaning.BUILDING_ZOOM)
        elif kind:
            self._add_area(kind, meaning.text(tags, "name"), polygon)

    def _add_area(self, kind: str, name: str, polygon: BaseGeometry) -> None:
        # An area appears at the zoom level where it is about five pixels wide.
        min_zoom = min(max(ceil(log2(7 / max(sqrt(polygon.area), 1e-6))), 5), 15)
        for piece in _pieces(polygon):
            if self._is_wanted(piece.bounds):
                self.packer.add(Shape(kind, name, piece.wkb_hex), piece.bounds, min_zoom)

    def _add_point(self, osm_id: str, tags: Tags, longitude: float, latitude: float) -> None:
        box = longitude, latitude, longitude, latitude
        for address in meaning.read_addresses(osm_id, tags, longitude, latitude):
            self.packer.add(address, box, ADDRESS_ZOOM)
        if place := meaning.read_place(osm_id, tags, longitude, latitude):
            zoom = meaning.PLACE_ZOOMS.get(place.kind, meaning.OTHER_PLACE_ZOOM)
            self.packer.add(place, box, zoom)


def _line(nodes: list[Node]) -> shapely.LineString:
    return shapely.LineString([each[1:] for each in nodes])


def _pieces(polygon: BaseGeometry) -> Iterator[BaseGeometry]:
    if shapely.get_num_coordinates(polygon) <= MAX_SHAPE_POINTS:
        yield polygon
        return
    west, south, east, north = polygon.bounds
    x, y = (west + east) / 2, (south + north) / 2
    if east - west > north - south:
        halves = [(west, south, x, north), (x, south, east, north)]
    else:
        halves = [(west, south, east, y), (west, y, east, north)]
    for half in halves:
        parts = shapely.get_parts(polygon.intersection(shapely.box(*half)))
        if areas := [each for each in parts if each.area]:
            yield from _pieces(shapely.multipolygons(areas))
