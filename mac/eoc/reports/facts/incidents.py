"""What a report takes from the incidents, and from what they asked for and announced."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from django.db.models import Prefetch, Q

from areacommand.oversight.models import AreaCommand
from areacommand.priorities.queries import rankings_of
from incidents.base.incident.queries import latest_perimeters
from incidents.logistics.requests.models import ACTIVE_REQUEST, Fill, ResourceRequest
from incidents.logistics.requests.queries import by_urgency
from incidents.operations.closures.models import RoadClosure
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.situation.figures import PEOPLE
from incidents.operations.command.situation.models import latest_reports
from mac.eoc.picture.queries import tally_resources
from mac.eoc.reports.facts.items import Brief, Item, outline, point_of
from mac.eoc.requests.queries import without_incident_at
from mac.information.evacuation.queries import prevailing, standing_zone_notices, zones_of
from mac.information.releases.models import Release

# These stay in the totals after an incident closes. The others, such as evacuees, end with it.
LOSSES = ["fatalities", "injuries", "people_missing", "structures_damaged", "structures_destroyed"]


def incidents(brief: Brief) -> list[Item]:
    """Put the ranked ones first, and then those with the most people at risk."""
    found = list(brief.listed.order_by("-started_at"))
    ids = [each.id for each in found]
    reports = {each.incident_id: each for each in latest_reports(brief.listed)}
    perimeters = {each.incident_id: each for each in latest_perimeters(brief.listed)}
    parts = ComplexIncident.objects.current().filter(incident__in=ids, complex__in=ids)
    complex_of, tallies = dict(parts.values_list("incident", "complex")), tally_resources(ids)
    commanders = defaultdict(list)
    for commander in Commander.objects.current().filter(incident__in=ids).order_by("created_at"):
        commanders[commander.incident_id].append(commander.name)
    ranking = rankings_of(brief.eoc.id).first()
    ranks = {pk: rank for rank, pk in enumerate(ranking.incident_ids if ranking else [], start=1)}

    items: list[Item] = []
    for incident in found:
        report, perimeter = reports.get(incident.id), perimeters.get(incident.id)
        item = {
            "id": incident.id,
            "incident": incident.id,
            "name": incident.name,
            "kind": incident.get_kind_display(),
            "location": incident.location,
            "is_closed": False,
            "is_ranked": incident.id in ranks,
            "complex": complex_of.get(incident.id),
            "figures": {e.figure.name: e.value for e in report.readings} if report else {},
            "text": report.summary if report else "",
            "reported_at": report and report.as_of,
            "commanders": commanders[incident.id],
            "units": tallies[incident.id].units,
            "personnel": tallies[incident.id].personnel,
            "point": point_of(incident),
            "shape": perimeter and outline(perimeter.geometry),
        }
        items += [item] if incident.is_open else as_closed(item)

    def order(item: Item) -> tuple[bool, float, list[float]]:
        people = [-item["figures"].get(each.name, 0) for each in PEOPLE]
        return item["is_closed"], ranks.get(item["id"], inf), people

    return sorted(items, key=order)


def as_closed(item: Item) -> list[Item]:
    """Keep a closed incident only for its losses, if it had any."""
    losses = {name: value for name in LOSSES if (value := item["figures"].get(name))}
    ended = {"is_closed": True, "is_ranked": False, "units": 0, "personnel": 0, "shape": None}
    return [item | ended | {"figures": losses}] if losses else []


def requests(brief: Brief) -> Iterator[Item]:
    """Yield the open requests, urgent first, and then those that were filled since the last."""
    own = Q(incident__in=brief.recent)
    natures = {brief.is_exercise, not brief.includes_own_records}
    own |= without_incident_at(brief.eoc) & Q(requisition__is_exercise__in=natures)
    is_news = Q(status=ResourceRequest.Status.CLOSED, updated_at__gte=brief.since)
    sent = Fill.objects.filter(status__in=[Fill.Status.COMMITTED, Fill.Status.ARRIVED])
    found = ResourceRequest.objects.filter(own, ACTIVE_REQUEST | is_news)
    found = found.select_related("incident", "requisition", "assigned_agency").prefetch_related(
        Prefetch("fills", sent.select_related("agency").order_by("created_at"))
    )
    for request in sorted(found.order_by(*by_urgency()), key=lambda each: not each.is_standing):
        suppliers: dict[str, int] = defaultdict(int)
        for fill in request.fills.all():
            suppliers[fill.agency.name] += fill.quantity
        yield {
            "id": request.id,
            "incident": request.incident_id,
            "name": str(request),
            "requester": request.requester,
            "holder": request.holder,
            "is_open": request.is_standing,
            "is_urgent": request.is_urgent,
            "status": request.get_status_display(),
            "quantity": request.quantity,
            "committed": request.committed,
            "arrived": request.arrived,
            "suppliers": suppliers,
            "at": request.requested_at,
        }


def releases(brief: Brief) -> Iterator[Item]:
    published = Release.objects.filter(
        incident__in=brief.recent,
        is_exercise=brief.is_exercise,
        status=Release.Status.PUBLISHED,
        published_at__gte=brief.since,
    )
    for release in published.exclude(kind=Release.Kind.TALKING_POINTS).order_by("-published_at"):
        yield {
            "id": release.id,
            "incident": release.incident_id,
            "text": release.title,
            "kind": release.get_kind_display(),
            "at": release.published_at,
        }


def zones(brief: Brief) -> Iterator[Item]:
    notices = standing_zone_notices(exercise=brief.is_exercise).filter(incident__in=brief.recent)
    in_force = [each for each in prevailing(zones_of(notices)) if each.is_in_force]
    for zone in {each.id: each for each in reversed(in_force)}.values():
        yield {
            "id": zone.id,
            "incident": zone.notice.incident_id,
            "name": zone.name,
            "status": zone.status.value,
            "population": zone.population,
            "at": zone.set_at,
            "shape": outline(zone.geometry),
        }


def closures(brief: Brief) -> Iterator[Item]:
    areas = AreaCommand.objects.filter(convener=str(brief.eoc.ref)).values("id")
    own = Q(scope_id=brief.eoc.id) | Q(scope_id__in=areas)
    closed = RoadClosure.objects.filter(
        own | Q(scope_id__in=brief.recent.values("id")),
        ended_at=None,
        is_exercise=brief.is_exercise,
    )
    for closure in closed.order_by("name"):
        yield {
            "id": closure.id,
            "incident": closure.scope_id if closure.scope_kind == "incident" else None,
            "name": closure.name,
            "text": closure.reason,
            "at": closure.started_at,
            "until": closure.expected_reopening_at,
            "shape": outline(closure.geometry),
        }
