from collections import defaultdict
from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from agencies.directory.models import Authority
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from core.prepared import fetch


def agencies_with_authority(jurisdictions: Iterable[Jurisdiction], discipline: str) -> set[UUID]:
    """Return the IDs of the agencies that have authority in these jurisdictions.

    A jurisdiction with no agency of its own uses those of its nearest ancestor that has any.
    """
    lineages = [list(lineage(jurisdiction)) for jurisdiction in jurisdictions]
    places = {each for line in lineages for each in line}
    by_jurisdiction = defaultdict(set)
    for jurisdiction_id, agency_id in fetch(_authorities_in, places, discipline):
        by_jurisdiction[jurisdiction_id].add(agency_id)
    found: set[UUID] = set()
    for line in lineages:
        found |= next((ids for each in line if (ids := by_jurisdiction[each.id])), set())
    return found


def _authorities_in(
    places: set[Jurisdiction], discipline: str
) -> QuerySet[Authority, tuple[UUID, UUID]]:
    held = Authority.objects.current().filter(discipline=discipline, jurisdiction__in=places)
    return held.values_list("jurisdiction", "agency")
