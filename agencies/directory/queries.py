from collections import defaultdict
from collections.abc import Iterable
from uuid import UUID

from agencies.directory.models import Authority
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage


def agencies_with_authority(jurisdictions: Iterable[Jurisdiction], discipline: str) -> set[UUID]:
    """For each jurisdiction, its own agencies, or else those of the nearest one above it."""
    lineages = [list(lineage(jurisdiction)) for jurisdiction in jurisdictions]
    authorities = Authority.objects.current().filter(
        discipline=discipline, jurisdiction__in={each for line in lineages for each in line}
    )
    by_jurisdiction = defaultdict(set)
    for jurisdiction_id, agency_id in authorities.values_list("jurisdiction", "agency"):
        by_jurisdiction[jurisdiction_id].add(agency_id)
    found: set[UUID] = set()
    for line in lineages:
        found |= next((ids for each in line if (ids := by_jurisdiction[each.id])), set())
    return found
