"""What OpenStreetMap's tags mean for driving, searching and drawing."""

import re
from collections.abc import Mapping

from agencies.streets.features import Address, Place, Road

Tags = Mapping[str, str]

KPH_PER_MPH = 1.609344
SPEED = re.compile(r"(\d{1,3}(?:\.\d+)?) *(mph)?", re.ASCII)
CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\ufffe\uffff]")

# Each class of road, with the zoom level at which the map begins to draw it.
ROAD_ZOOMS = {
    **dict.fromkeys(["motorway", "trunk"], 5),
    "primary": 8,
    "secondary": 9,
    "tertiary": 10,
    **dict.fromkeys(["motorway_link", "trunk_link", "primary_link"], 12),
    **dict.fromkeys(["secondary_link", "tertiary_link"], 12),
    "unclassified": 11,
    **dict.fromkeys(["residential", "living_street", "road"], 12),
    **dict.fromkeys(["service", "track", "busway"], 14),
}
# The most specific of these keys decides who may drive on a road.
ACCESS_KEYS = ["motorcar", "motor_vehicle", "vehicle", "access"]
ACCESS = {
    "no": "no",
    **dict.fromkeys(["private", "permit", "military", "official"], "private"),
    **dict.fromkeys(["agricultural", "forestry"], "private"),
    **dict.fromkeys(["destination", "customers", "customer", "delivery"], "destination"),
    "emergency": "emergency",
}

# A named feature is a place if it has one of these keys. The first one gives its category.
PLACE_KEYS = [
    *("place", "amenity", "aeroway", "healthcare", "emergency", "leisure", "tourism", "historic"),
    *("shop", "office", "military", "man_made", "power", "natural", "landuse", "building"),
]
PLACE_TAGS = [("railway", "station"), ("waterway", "dam"), ("highway", "rest_area")]
PLACE_ZOOMS = {
    "city": 5,
    "town": 8,
    "village": 10,
    **dict.fromkeys(["hamlet", "suburb", "borough", "aerodrome", "bay"], 12),
    **dict.fromkeys(["neighbourhood", "quarter", "island", "peak"], 13),
    **dict.fromkeys(["hospital", "university", "college", "locality"], 14),
    **dict.fromkeys(["fire_station", "police", "school", "park", "stadium", "station"], 15),
    **dict.fromkeys(["townhall", "library", "community_centre", "nursing_home", "prison"], 16),
}
OTHER_PLACE_ZOOM = 17

AREAS = {
    "natural": {"water": "water", "wood": "forest", "wetland": "forest", "beach": "sand"},
    "waterway": dict.fromkeys(["riverbank", "dock"], "water"),
    "leisure": dict.fromkeys(["park", "golf_course", "nature_reserve", "pitch", "garden"], "park"),
    "amenity": dict.fromkeys(["hospital", "school", "university", "college"], "campus"),
    "aeroway": {"aerodrome": "industry"},
    "man_made": {"pier": "pier"},
    "landuse": {
        **dict.fromkeys(["reservoir", "basin"], "water"),
        **dict.fromkeys(["cemetery", "recreation_ground", "grass", "village_green"], "park"),
        **dict.fromkeys(["industrial", "railway", "military", "quarry"], "industry"),
        **dict.fromkeys(["residential", "commercial", "retail"], "town"),
        "forest": "forest",
    },
}
LINES = {
    "waterway": {"river": "river", "canal": "river", "stream": "stream"},
    "railway": dict.fromkeys(["rail", "light_rail"], "railroad"),
    "aeroway": {"runway": "runway"},
    "highway": dict.fromkeys(["footway", "path", "cycleway", "pedestrian", "bridleway"], "path"),
}
LINE_ZOOMS = {"river": 8, "runway": 11, "railroad": 12, "stream": 13, "path": 15}
BUILDING_ZOOM = 16

# A node or a relation with none of these keys is of no use, so the reader skips it unseen.
USEFUL_KEYS = [*PLACE_KEYS, "railway", "waterway", "addr:housenumber"]


def text(tags: Tags, key: str) -> str:
    return " ".join(CONTROL_CHARACTERS.sub(" ", tags[key]).split()) if key in tags else ""


def other_names(tags: Tags) -> list[str]:
    keys = ["alt_name", "official_name", "short_name", "loc_name", "name_1", "name:en"]
    keys += ["bridge:name", "tunnel:name"]
    names = {name.strip() for key in keys if key in tags for name in text(tags, key).split(";")}
    return sorted(names - {"", text(tags, "name")})


def is_road(tags: Tags) -> bool:
    return tags.get("highway") in ROAD_ZOOMS and tags.get("area") != "yes"


def read_road(
    osm_id: int, tags: Tags, nodes: list[tuple[int, float, float]], *, is_partial: bool
) -> Road:
    direction = _direction(tags)
    node_ids, longitudes, latitudes = zip(*(nodes[::-1] if direction < 0 else nodes), strict=True)
    return Road(
        osm_id=osm_id,
        name=text(tags, "name"),
        ref=text(tags, "ref"),
        other_names=other_names(tags),
        highway=tags["highway"],
        is_one_way=direction != 0,
        access=_access(tags),
        speed_kph=_speed(tags),
        is_tunnel=tags.get("tunnel", "no") != "no",
        is_bridge=tags.get("bridge", "no") != "no",
        service=text(tags, "service"),
        is_partial=is_partial,
        node_ids=list(node_ids),
        longitudes=list(longitudes),
        latitudes=list(latitudes),
    )


def _direction(tags: Tags) -> int:
    """Return 1 if traffic follows the way, -1 if it runs against it, or 0 if it does both."""
    if "oneway" in tags:
        return {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1}.get(tags["oneway"], 0)
    return int(tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular"))


def _access(tags: Tags) -> str:
    given = next((tags[key] for key in ACCESS_KEYS if key in tags), "")
    if tags.get("service") == "emergency_access" or tags["highway"] == "busway":
        return "emergency"
    if given == "no" and tags.get("emergency") in ("yes", "designated"):
        return "emergency"
    return ACCESS.get(given, "public")


def _speed(tags: Tags) -> float | None:
    found = SPEED.match(tags.get("maxspeed", ""))
    return (round(float(found[1]) * (KPH_PER_MPH if found[2] else 1), 1) or None) if found else None


def read_addresses(osm_id: str, tags: Tags, longitude: float, latitude: float) -> list[Address]:
    """One building can have several numbers, written as "12;14" or "12,14"."""
    street = text(tags, "addr:street") or text(tags, "addr:place")
    if not street:
        return []
    city, postcode = text(tags, "addr:city"), text(tags, "addr:postcode")
    numbers = map(str.strip, re.split("[;,]", text(tags, "addr:housenumber")))
    return [
        Address(osm_id, number, street, city, postcode, longitude, latitude)
        for number in numbers
        if number
    ]


def read_place(osm_id: str, tags: Tags, longitude: float, latitude: float) -> Place | None:
    if not (name := text(tags, "name")):
        return None
    keys = [key for key, value in PLACE_TAGS if tags.get(key) == value]
    keys += [key for key in PLACE_KEYS if tags.get(key, "no") != "no"]
    if not keys or tags[keys[0]] == "coastline":
        return None
    number, street = text(tags, "addr:housenumber"), text(tags, "addr:street")
    address = f"{number} {street}" if number and street else ""
    kind = keys[0] if tags[keys[0]] == "yes" else text(tags, keys[0])
    return Place(osm_id, name, other_names(tags), keys[0], kind, address, longitude, latitude)


def area_kind(tags: Tags) -> str:
    return "building" if tags.get("building", "no") != "no" else _kind(AREAS, tags)


def line_kind(tags: Tags) -> str:
    is_hidden = tags.get("tunnel", "no") != "no" or tags.get("footway") in ("sidewalk", "crossing")
    return "" if is_hidden else _kind(LINES, tags)


def _kind(kinds: Mapping[str, Mapping[str, str]], tags: Tags) -> str:
    return next((each[tags[key]] for key, each in kinds.items() if tags.get(key) in each), "")
