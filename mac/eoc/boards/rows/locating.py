"""Finding the jurisdiction that a row lies in."""

from functools import cached_property
from typing import Any
from uuid import UUID

from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage
from core.geometry import as_shape, overlapping
from mac.eoc.boards.models import StatusBoard


class Locator:
    """Reads the boundaries in each square degree once, since an import has thousands of points."""

    def __init__(self, board: StatusBoard) -> None:
        self.board = board
        self._squares: dict[tuple[float, float], list[tuple[UUID, Any]]] = {}

    def jurisdiction_at(self, latitude: float | None, longitude: float | None) -> UUID | None:
        """Return the innermost jurisdiction around a point, or else the owner's only one."""
        if latitude is None or longitude is None:
            return self._only.id if self._only else None
        from shapely import intersects_xy

        for pk, outline in self._outlines_from(longitude // 1, latitude // 1):
            if intersects_xy(outline, longitude, latitude):
                return pk
        # The point is known to be outside a jurisdiction only if that has a boundary.
        return self._only.id if self._only and not hasattr(self._only, "boundary") else None

    @cached_property
    def _only(self) -> Jurisdiction | None:
        places = list(self.board.owner.jurisdictions.all()[:2])
        return places[0] if len(places) == 1 else None

    def _outlines_from(self, west: float, south: float) -> list[tuple[UUID, Any]]:
        from shapely import prepare

        if (west, south) not in self._squares:
            near = Boundary.objects.filter(overlapping((west, south, west + 1, south + 1)))
            found = [
                (each.jurisdiction, as_shape(each.geometry))
                for each in near.select_related("jurisdiction__parent")
            ]
            found.sort(key=lambda each: (-len(list(lineage(each[0]))), each[1].area))
            prepare([outline for _, outline in found])
            self._squares[west, south] = [(place.id, outline) for place, outline in found]
        return self._squares[west, south]
