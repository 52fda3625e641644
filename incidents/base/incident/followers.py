"""Updates an incident's jurisdictions when the incident or the boundaries change."""

from django.db.models import Q

from agencies.directory.models import Authority
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from core.access.actor import MACS
from core.geometry import overlapping
from core.journal import writing
from core.journal.following import follows, follows_within, queue_followers
from incidents.base.incident.locating import locate, stored_jurisdictions
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.incident.queries import latest_perimeter


@follows_within(Incident, Incident, Perimeter)
def relocate(incident: Incident) -> None:
    found = locate(incident, latest_perimeter(incident))
    if found != set(stored_jurisdictions(incident)):
        names = ", ".join(sorted(map(str, found))) or "no known jurisdiction"
        summary = f"{incident} is in {names}"
        writing.save(MACS, incident, "located", summary, sets={"jurisdictions": found})


@follows(Boundary)
def revisit_incidents_near(boundary: Boundary) -> None:
    west, south, east, north = boundary.box
    perimeters = Perimeter.objects.filter(overlapping(boundary.box))
    _revisit(
        Q(longitude__range=(west, east), latitude__range=(south, north))
        | Q(id__in=perimeters.values("incident"))
        | Q(jurisdictions=boundary.jurisdiction_id)
    )


@follows(Jurisdiction)
def revisit_incidents_within(jurisdiction: Jurisdiction) -> None:
    if jurisdiction.revision > 1:
        _revisit(Q(jurisdictions__in=with_descendants([jurisdiction.id])))


@follows(Authority)
def revisit_incidents_under(authority: Authority) -> None:
    within = Q(jurisdictions__in=with_descendants([authority.jurisdiction_id]))
    _revisit(Q(status=Incident.Status.OPEN) & (within | Q(agency=authority.agency_id)))


def _revisit(condition: Q) -> None:
    for incident in Incident.objects.filter(condition).distinct().order_by("id"):
        queue_followers(incident)
