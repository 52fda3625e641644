"""The territory that an installation serves, to which an extract is cut."""

from dataclasses import dataclass
from hashlib import sha256
from math import cos, radians
from typing import TYPE_CHECKING

from agencies.directory.models import Authority
from agencies.jurisdictions.home import covered_places
from agencies.jurisdictions.models import Boundary
from agencies.jurisdictions.queries import with_descendants
from agencies.jurisdictions.sketch import MILES_PER_DEGREE
from core.geometry import as_shape

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

# The best route between two places near the line can run outside it, and mutual aid starts there.
MARGIN_MILES = 10


@dataclass(frozen=True)
class Territory:
    boundaries: list[Boundary]
    outline: "BaseGeometry"

    @property
    def digest(self) -> str:
        return sha256(self.outline.normalize().wkb).hexdigest()


def served_boundaries() -> list[Boundary]:
    """Return those where an EOC or an agency has authority, or else all that there are."""
    ids = {place.id for place in covered_places()}
    ids.update(Authority.objects.current().values_list("jurisdiction", flat=True))
    boundaries = Boundary.objects.select_related("jurisdiction").order_by("jurisdiction__name")
    return list(boundaries.filter(jurisdiction__in=with_descendants(ids)) or boundaries)


def served_territory() -> Territory | None:
    import shapely

    if not (boundaries := served_boundaries()):
        return None
    margin, outlines = MARGIN_MILES / MILES_PER_DEGREE, []
    for each in boundaries:
        # A degree of longitude shrinks toward the poles, and the margin must not.
        widening = 1 / max(cos(radians((each.south + each.north) / 2)), 0.2)
        outlines.append(as_shape(each.geometry).simplify(margin / 20).buffer(margin * widening, 4))
    return Territory(boundaries, shapely.union_all(outlines))
