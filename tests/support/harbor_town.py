"""A small invented town on both sides of a harbor, in the middle of the cast's county.

Positions are in blocks of 0.001 degrees, or 111 meters, east and north of the cast's incident.
"""

from itertools import count, pairwise
from xml.sax.saxutils import quoteattr

from agencies.streets.loading.storing import load_streets
from core.access.actor import COMMAND_LINE
from tests.services import shared_file

BLOCK = 111.2
ROADS = [
    ("West Shore Road", [(0, 0), (0, 30)], {}),
    ("Harbor Bridge", [(0, 30), (7, 30)], {"bridge": "yes"}),
    ("East Shore Road", [(7, 30), (7, 10), (7, 0), (7, -20)], {}),
    ("Pratt Street", [(7, 10), (18, 10), (28, 10)], {}),
    ("Light Street", [(18, 0), (18, 10), (18, 20)], {}),
    ("Fifth Avenue", [(7, 0), (18, 0), (28, 0)], {}),
    ("Saint Paul Street", [(28, 0), (28, 10)], {"oneway": "yes"}),
    ("Mill Lane", [(18, 20), (18, 28)], {}),
    ("Park Boulevard", [(28, 10), (29, 9.9), (39, 9.9), (40, 10)], {"oneway": "yes"}),
    ("Park Boulevard", [(40, 10), (39, 10.1), (29, 10.1), (28, 10)], {"oneway": "yes"}),
    ("Main Street", [(-20, 0), (0, 0)], {}),
    ("Main Street", [(200, 200), (210, 200)], {}),
    ("", [(12, 11), (13, 11)], {"highway": "service"}),
    ("", [(23, 7), (23, 13)], {"highway": "motorway", "ref": "I 95", "bridge": "yes"}),
]
HOUSES = [
    ("100", "Pratt Street", "Alder", "21201", (8, 10.1)),
    ("120", "Pratt Street", "Alder", "21201", (10, 10.1)),
    ("900", "Pratt Street", "Alder", "21201", (27, 10.1)),
    ("12", "Saint Paul Street", "Alder", "21201", (28.1, 5)),
    ("40", "Fifth Avenue", "Alder", "21201", (12, 0.1)),
    ("7", "West Shore Road", "Alder", "21201", (0.1, 5)),
    ("10", "Main Street", "Alder", "21201", (-10, 0.1)),
    ("10", "Main Street", "Birch Falls", "21777", (205, 200.1)),
]
LANDMARKS = [
    ({"name": "Peña Elementary School", "amenity": "school"}, (17, 15)),
    ({"name": "Office", "building": "yes"}, (16, 5)),
    ({"name": "Alder", "place": "town"}, (10, 5)),
    ({"name": "Birch Falls", "place": "village"}, (205, 201)),
]
HARBOR = [(2, -25), (6, -25), (6, 25), (2, 25), (2, -25)]


def at(east, north):
    return {"latitude": round(0.5 + north / 1000, 7), "longitude": round(0.5 + east / 1000, 7)}


def spot(east, north):
    return "{latitude:.5f},{longitude:.5f}".format(**at(east, north))


def write_town(path, *, resurveyed=False):
    """A resurveyed town has other ids and more nodes, and lies three meters to the northeast."""
    nodes, ways, ids = {}, [], count(1000 if resurveyed else 1)
    shift = 0.02 if resurveyed else 0

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items() if v)

    def node(point, tags=None):
        if point not in nodes:
            id, place = next(ids), at(point[0] + shift, point[1] + shift)
            where = 'lat="{latitude}" lon="{longitude}"'.format(**place)
            nodes[point] = id, f'<node id="{id}" {where}>{tagged(tags or {})}</node>'
        return nodes[point][0]

    def way(points, tags):
        if resurveyed:
            middles = [((a + c) / 2, (b + d) / 2) for (a, b), (c, d) in pairwise(points)]
            points = [*(e for pair in zip(points, middles, strict=False) for e in pair), points[-1]]
        refs = "".join(f'<nd ref="{node(each)}"/>' for each in points)
        ways.append(f'<way id="{next(ids)}">{refs}{tagged(tags)}</way>')

    for *address, point in HOUSES:
        keys = ["addr:housenumber", "addr:street", "addr:city", "addr:postcode"]
        node(point, dict(zip(keys, address, strict=True)))
    for tags, point in LANDMARKS:
        node(point, tags)
    for name, points, tags in ROADS:
        way(points, {"highway": "residential", "name": name} | tags)
    way(HARBOR, {"natural": "water"})
    body = "".join([*(text for _, text in nodes.values()), *ways])
    path.write_text(
        f'<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">{body}</osm>', "utf-8"
    )
    return path


def load_town(folder, **options):
    path = write_town(folder / "town.osm", **options)
    return load_streets(actor=COMMAND_LINE, path=path, whole=True).area


def load_baltimore():
    load_streets(actor=COMMAND_LINE, path=shared_file("streets/baltimore-2015.osm.pbf"), whole=True)
