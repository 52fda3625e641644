"""An EOC's part in the releases for its area, which does not depend on seeing their incidents."""

from collections.abc import Iterable
from uuid import UUID

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from core.access.policy import Viewer
from core.access.roles import badge
from core.records import Ref


def manager_badge(jurisdiction_id: UUID) -> str:
    """Return the badge that an EOC gives its managers for each of its jurisdictions."""
    return badge(Ref("jurisdiction", jurisdiction_id), "manage")


def manages_an_eoc(viewer: Viewer) -> bool:
    return any(
        each.startswith("jurisdiction:") and each.endswith("/manage") for each in viewer.holders
    )


def managed_by(viewer: Viewer, places: Iterable[Jurisdiction]) -> set[Jurisdiction]:
    """Return the places that are under an EOC that the viewer manages."""
    return {
        each
        for each in places
        if any(manager_badge(above.id) in viewer.holders for above in lineage(each))
    }
