"""Maps as SVG, for pages with no script and for PDFs. They work with or without streets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

from core.geometry import Box, GeoJSON

Theme = Literal["light", "dark"]

CREDIT = "© OpenStreetMap contributors"
RED = "#c4242f"


@dataclass(frozen=True)
class Overlay:
    """A shape to draw over the map. A polygon is shaded, and a point is a pin."""

    geometry: GeoJSON
    label: str = ""
    color: str = RED
    # One or two characters to show inside a pin.
    symbol: str = ""
    # How strongly a polygon is shaded, from 0 to 1.
    opacity: float = 0.22
    is_dashed: bool = False
    # SVG elements, 24 pixels across and centered on the origin, to draw in place of a pin.
    icon: str = ""

    @classmethod
    def pin(
        cls, longitude: float, latitude: float, label: str = "", color: str = RED, symbol: str = ""
    ) -> Self:
        return cls({"type": "Point", "coordinates": [longitude, latitude]}, label, color, symbol)


def static_map(
    overlays: Sequence[Overlay] = (),
    *,
    box: Box | None = None,
    width: int = 640,
    height: int = 480,
    theme: Theme = "light",
    title: str = "Map",
    max_bytes: int = 200_000,
) -> str | None:
    """Draw the streets, the jurisdictions and the overlays, with a scale and the credit.

    The map shows `box`, or else the overlays, or else the territory that the installation serves.
    If there is none of those, return None. Detail is dropped to stay within `max_bytes`, but an
    overlay never is.

    All text is escaped and there is no style sheet, so the result can be put straight into a page.
    For a PDF, give it to `print_pdf` as a picture whose name ends in ".svg".
    """
    from agencies.streets.basemap.pictures import draw_picture

    return draw_picture(overlays, box, (width, height), theme, title, max_bytes)
