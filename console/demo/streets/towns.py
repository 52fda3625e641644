"""The demo's towns, each a grid of streets with houses and landmarks."""

from dataclasses import dataclass, field
from math import cos, radians, sin

import shapely

from console.demo.streets.survey import METER, Point, Survey

BLOCK_METERS = 190
ORDINALS = ["1st", "2nd", "3rd", *(f"{number}th" for number in range(4, 20))]
# Each house's place in its block, as the last two digits of its number.
HOUSES = (12, 37, 62, 87)


@dataclass(frozen=True)
class Town:
    name: str
    kind: str
    # The address that lies at `anchor`, which fixes the grid on the map.
    address: tuple[int, str]
    anchor: Point
    # In degrees counterclockwise from east.
    bearing: float
    # From south to north. The numbered avenues cross them, from west to east.
    streets: list[str]
    avenues: int
    # Each landmark's kind of amenity and its address, by name.
    landmarks: dict[str, tuple[str, int, str]] = field(default_factory=dict)

    def at(self, avenue: float, street: float) -> Point:
        """Return the place that is this many blocks from the southwest corner."""
        number, name = self.address
        east, north = avenue - (number / 100 - 1), street - self.streets.index(name)
        turn = radians(self.bearing)
        offset = [east * cos(turn) - north * sin(turn), east * sin(turn) + north * cos(turn)]
        longitude, latitude = (self.anchor + METER * offset * BLOCK_METERS).tolist()
        return longitude, latitude

    @property
    def gates(self) -> tuple[Point, Point, Point, Point]:
        """The west, south, east and north ends of the two main streets."""
        street, avenue = len(self.streets) // 2, self.avenues // 2
        east, north = self.avenues, len(self.streets)
        ends = [(-1, street), (avenue, -1), (east, street), (avenue, north)]
        west_end, south_end, east_end, north_end = (self.at(*each) for each in ends)
        return west_end, south_end, east_end, north_end

    def add_to(self, survey: Survey) -> None:
        east, north = self.avenues - 1, len(self.streets) - 1
        gates = self.gates
        for row, name in enumerate(self.streets):
            # The side streets are of uneven length, as a town's are.
            ends = [self.at(-0.2 - row % 3 * 0.3, row), self.at(east + 0.2 + row % 2 * 0.6, row)]
            is_main = row == len(self.streets) // 2
            line = shapely.LineString(gates[::2] if is_main else ends)
            survey.add_road(line, "secondary" if is_main else "residential", name)
            self._add_houses(survey, row, name)
        for column in range(self.avenues):
            ends = [self.at(column, -0.2 - column % 2 * 0.5), self.at(column, north + 0.3)]
            is_main = column == self.avenues // 2
            line = shapely.LineString(gates[1::2] if is_main else ends)
            name = f"{ORDINALS[column]} Avenue"
            survey.add_road(line, "tertiary" if is_main else "residential", name)
        corners = [self.at(x, y) for x in (-0.3, east + 0.3) for y in (-0.2, north + 0.2)]
        outline = shapely.MultiPoint(corners).convex_hull.buffer(0.0008, 3)
        survey.add(outline, landuse="residential")
        survey.add(outline.centroid, place=self.kind, name=self.name)
        park = self._lot(east - 0.5, north - 0.5, 0.42)
        survey.add(park, leisure="park", name=f"{self.name} Park")
        for name, (amenity, number, street) in self.landmarks.items():
            lot = self._lot(number / 100 - 1, self.streets.index(street) + 0.5, 0.16)
            address = self._address(number, street)
            survey.add(lot, name=name, amenity=amenity, building="yes", **address)

    def _add_houses(self, survey: Survey, row: int, street: str) -> None:
        for number in (100 * block + each for block in range(1, self.avenues) for each in HOUSES):
            avenue, side = number / 100 - 1, row + (0.13 if number % 2 else -0.13)
            if survey.is_dry(house := self._lot(avenue, side, 0.045)):
                survey.add(house, building="house", **self._address(number, street))

    def _address(self, number: int, street: str) -> dict[str, str]:
        return {"addr:housenumber": str(number), "addr:street": street, "addr:city": self.name}

    def _lot(self, avenue: float, street: float, half: float) -> shapely.Polygon:
        corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
        return shapely.Polygon([self.at(avenue + x, street + y) for x, y in corners])


def _streets(names: str, suffix: str = "Street") -> list[str]:
    return [f"{name} {suffix}" for name in names.split()]


MILLBROOK = Town(
    "Millbrook", "city", (212, "Mill Street"), (-120.22, 40.38), 8,
    ["Infirmary Way", *_streets("Tanner Mill Cooper Main Church Orchard Laurel Summit")], 10,
    {
        "Millbrook General": ("hospital", 150, "Infirmary Way"),
        "Millbrook School": ("school", 450, "Church Street"),
        "Millbrook Fire Station": ("fire_station", 750, "Main Street"),
        "Millbrook Library": ("library", 350, "Cooper Street"),
    },
)  # fmt: skip
WILLOW_CREEK = Town(
    "Willow Creek", "town", (412, "Water Street"), (-120.385, 40.3245), -16,
    _streets("Levee Ferry Water Bridge Grange Heron Upland"), 8,
    {
        "Grange Hall": ("community_centre", 250, "Grange Street"),
        "Willow Creek High School": ("school", 350, "Upland Street"),
    },
)  # fmt: skip
ALDERWICK = Town(
    "Alderwick", "town", (412, "Court Street"), (-120.25, 40.2), 0,
    _streets("Foundry Market Union Court Academy Spruce Juniper"), 8,
    {
        "Alderwick County Courthouse": ("courthouse", 450, "Court Street"),
        "Alderwick Fire Station": ("fire_station", 250, "Market Street"),
        "Alderwick County Sheriff": ("police", 650, "Union Street"),
        "Alderwick High School": ("school", 250, "Academy Street"),
    },
)  # fmt: skip
SOUTHSIDE = Town(
    "Southside", "village", (312, "Prairie Street"), (-120.11, 40.08), 20,
    _streets("Barley Clover Prairie Meadow Thistle"), 5,
)  # fmt: skip
LARCH_HOLLOW = Town(
    "Larch Hollow", "village", (312, "Larch Lane"), (-119.93, 40.305), 30,
    _streets("Fern Aspen Larch Cedar Hemlock", "Lane"), 5,
)  # fmt: skip
BRACKENMOOR = Town(
    "Brackenmoor", "town", (412, "Heather Street"), (-119.72, 40.27), -6,
    _streets("Slate Granite Moor Heather Chapel Birch"), 7,
    {
        "Brackenmoor Fire Station": ("fire_station", 250, "Moor Street"),
        "Brackenmoor Community Center": ("community_centre", 350, "Chapel Street"),
    },
)  # fmt: skip
TOWNS = [MILLBROOK, WILLOW_CREEK, ALDERWICK, SOUTHSIDE, LARCH_HOLLOW, BRACKENMOOR]
