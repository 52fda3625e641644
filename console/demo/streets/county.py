"""The streets of the demo's two counties, written as an extract and loaded like any other."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely

from agencies.streets.loading.storing import load_streets
from console.demo.geography import ALDERWICK, BRACKENMOOR, RIVER
from console.demo.streets import towns
from console.demo.streets.survey import METER, Point, Survey, curve
from core.access.actor import Actor
from core.geometry import as_shape

WEST, SOUTH, EAST, NORTH = range(4)
CREEK = [
    (-120.475, 40.336), (-120.44, 40.334), (-120.41, 40.326), (-120.385, 40.3236),
    (-120.35, 40.312), (-120.3, 40.296), (-120.24, 40.3), (-120.18, 40.325), (-120.1, 40.33),
    (-120.03, 40.35), (-119.965, 40.36),
]  # fmt: skip
# The middle of each, and its radius in meters.
FORESTS = [
    ((-120.02, 40.26), 5200), ((-120.44, 40.22), 4300), ((-120.12, 40.45), 4000),
    ((-119.82, 40.42), 4800), ((-119.78, 40.12), 5600), ((-120.33, 40.41), 2400),
]  # fmt: skip
LANE_BEGINNINGS = ["Antler", "Badger", "Coyote", "Elk", "Falcon", "Fox", "Hawk", "Otter", "Quail"]
LANE_ENDINGS = ["Run", "Hill", "Spring", "Flat", "Bluff", "Draw", "Point", "Grove", "Gap", "Knoll"]


def load(admin: Actor) -> None:
    survey = Survey()
    _add_land_and_water(survey)
    _add_country_roads(survey)
    _add_farm_lanes(survey)
    for town in towns.TOWNS:
        town.add_to(survey)
    with TemporaryDirectory() as folder:
        survey.write(path := Path(folder, "tamarack.osm.pbf"))
        load_streets(actor=admin, path=path)


def _patch(middle: Point, meters: float) -> shapely.Polygon:
    """Return an uneven, rounded shape."""
    turn = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    reach = meters * (1 + sum(np.sin(n * turn + n * n * meters) / (3 * n) for n in (2, 3, 5, 9)))
    offsets = np.column_stack([np.cos(turn), np.sin(turn)]) * np.reshape(reach, (-1, 1))
    return shapely.Polygon(middle + offsets * METER)


def _add_land_and_water(survey: Survey) -> None:
    survey.add_river(shapely.LineString(RIVER).segmentize(0.01), "Tamarack River", meters=70)
    survey.add_river(curve(*CREEK), "Willow Creek", meters=36)
    survey.add(_patch((-120.487, 40.336), 1000), natural="water", name="Willow Reservoir")
    survey.add(_patch((-119.62, 40.34), 1500), natural="water", name="Heather Lake")
    survey.add(shapely.Point(-120.472, 40.336), waterway="dam", name="Willow Creek Dam")
    for middle, meters in FORESTS:
        survey.add(_patch(middle, meters), landuse="forest")
    survey.add(_patch((-120.105, 40.207), 380), leisure="park", name="Fairgrounds")
    survey.add(_patch((-119.7, 40.401), 600), landuse="quarry", name="Brackenmoor Quarry")
    survey.add(_patch((-120.4, 40.1), 420), landuse="railway", name="Rail Depot")
    track = curve((-120.51, 40.12), (-120.4, 40.1), (-120.1, 40.05), (-119.68, 40.04), winding=0)
    survey.add(track, railway="rail")


def _add_country_roads(survey: Survey) -> None:
    mill, willow, alder, south, larch, bracken = (town.gates for town in towns.TOWNS)
    highway = curve(
        (-120.5, 40.14), (-120.4, 40.15), (-120.25, 40.18), (-120.1, 40.185), (-119.95, 40.19),
        (-119.82, 40.235), (-119.7, 40.25), (-119.53, 40.22), winding=0,
    )  # fmt: skip
    survey.add_road(highway, "trunk", "Highway 9", ref="SR 9", maxspeed="65 mph")
    roads: list[tuple[str, str, list[Point]]] = [
        ("Millbrook Road", "primary", [
            alder[NORTH], (-120.24, 40.27), (-120.21, 40.34), mill[SOUTH],
        ]),
        ("North Pass Road", "primary", [mill[NORTH], (-120.2, 40.44), (-120.17, 40.5)]),
        ("Valley Road", "primary", [alder[SOUTH], (-120.245, 40.13), (-120.28, 40.0)]),
        ("Mill Road", "secondary", [mill[EAST], (-120.1, 40.375), (-120.0, 40.32), larch[WEST]]),
        ("Ridge Road", "tertiary", [
            larch[NORTH], (-119.97, 40.31), (-120.05, 40.285), (-120.11, 40.23), (-120.11, 40.15),
            south[NORTH],
        ]),
        ("Hollow Road", "secondary", [
            larch[EAST], (-119.85, 40.31), (-119.78, 40.28), bracken[WEST],
        ]),
        ("Sawmill Road", "tertiary", [
            larch[SOUTH], (-119.9, 40.25), (-119.89, 40.15), (-119.92, 40.02),
        ]),
        ("Dam Road", "secondary", [
            willow[WEST], (-120.43, 40.345), (-120.46, 40.365), (-120.47, 40.42),
        ]),
        ("Creek Road", "secondary", [
            willow[EAST], (-120.33, 40.325), (-120.27, 40.37), mill[WEST],
        ]),
        ("River Road", "secondary", [
            willow[SOUTH], (-120.37, 40.28), (-120.31, 40.22), alder[WEST],
        ]),
        ("Upland Road", "tertiary", [
            willow[NORTH], (-120.37, 40.38), (-120.3, 40.45), (-120.17, 40.455), (-120.0, 40.45),
            (-119.8, 40.47),
        ]),
        ("Low Water Road", "tertiary", [
            (-120.31, 40.38), (-120.315, 40.31), (-120.29, 40.26), (-120.16, 40.25),
            (-120.07, 40.265),
        ]),
        ("Fairgrounds Road", "secondary", [
            alder[EAST], (-120.17, 40.212), (-120.1, 40.202), (-120.06, 40.218),
        ]),
        ("Depot Road", "secondary", [
            south[WEST], (-120.25, 40.09), (-120.395, 40.104), (-120.42, 40.17), (-120.36, 40.28),
        ]),
        ("Ferry Road", "tertiary", [
            south[EAST], (-120.0, 40.1), (-119.85, 40.08), (-119.74, 40.16), bracken[SOUTH],
        ]),
        ("Prairie Road", "tertiary", [south[SOUTH], (-120.1, 40.04), (-120.12, 40.0)]),
        ("Quarry Road", "secondary", [
            bracken[NORTH], (-119.73, 40.34), (-119.708, 40.4), (-119.72, 40.45), (-119.83, 40.49),
        ]),
        ("Lake Road", "tertiary", [
            bracken[EAST], (-119.65, 40.29), (-119.58, 40.33), (-119.57, 40.42),
        ]),
    ]  # fmt: skip
    for name, highway_class, points in roads:
        survey.add_road(curve(*points), highway_class, name)


def _add_farm_lanes(survey: Survey) -> None:
    """Run a lane across the country roads every few miles, with a farm at each end."""
    names = (f"{first} {second} Lane" for second in LANE_ENDINGS for first in LANE_BEGINNINGS)
    counties = shapely.union(as_shape(ALDERWICK), as_shape(BRACKENMOOR))
    for road, _ in survey.roads[1:]:
        for along in np.arange(0.025, road.length - 0.02, 0.042):
            middle, ahead = shapely.get_coordinates(road.interpolate([along, along + 0.002]))
            across = (ahead - middle)[::-1] * (1, -1)
            ends = [middle + across * (side * 7 + 4 * np.sin(along * 900)) for side in (-1, 1)]
            lane = curve(*map(tuple, [ends[0], middle + (ahead - middle) / 3, ends[1]]))
            if counties.contains(lane) and survey.is_dry(lane) and (name := next(names, "")):
                survey.add_road(lane, "unclassified", name)
                for number, end in zip(("100", "900"), ends, strict=True):
                    address = {"addr:housenumber": number, "addr:street": name}
                    survey.add(shapely.Point(end + METER * 20), **address)
