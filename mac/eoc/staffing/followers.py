from collections.abc import Iterator

from agencies.jurisdictions.home import register_covered_places
from agencies.jurisdictions.queries import lineage
from agencies.people.models import Membership
from agencies.people.posts import Involved, ends_on_leaving, responsible
from agencies.people.vacancies import vacate
from core.journal.following import follows, queue_followers
from core.journal.work import is_being_journaled
from incidents.base.incident.models import Incident
from incidents.base.oversight import RequestHandler, register_request_route
from mac.eoc.staffing.coverage import covered_places
from mac.eoc.staffing.models import Eoc, EocMember

register_covered_places(covered_places)


@register_request_route
def eocs_over(incident: Incident) -> Iterator[RequestHandler]:
    """Yield the most local EOC, then the EOCs it escalates to, then others with a wider area."""
    places = [list(lineage(each)) for each in incident.jurisdictions.order_by("code")]
    height = {place.id: n for line in places for n, place in enumerate(line)}
    covering = Eoc.jurisdictions.through.objects.filter(
        jurisdiction__in=height, eoc__department=None
    )
    nearest = sorted(
        covering.select_related("eoc"),
        key=lambda each: (height[each.jurisdiction_id], each.eoc.created_at),
    )
    first_in_line = nearest[0].eoc.lineage if nearest else []
    wider = (
        e.eoc for e in nearest if height[e.jurisdiction_id] > height[nearest[0].jurisdiction_id]
    )
    for eoc in dict.fromkeys([*first_in_line, *wider]):
        yield RequestHandler(eoc.ref, eoc.name)


@follows(Membership)
def refresh_executive_access(membership: Membership) -> None:
    for eoc in Eoc.objects.filter(agencies=membership.agency_id):
        queue_followers(eoc)


def has_just_deactivated(eoc: Eoc) -> bool:
    """Whether the action in progress returned the EOC to normal operations."""
    return eoc.activation == Eoc.Activation.NORMAL and is_being_journaled(eoc, "activation_changed")


def agencies_of_eoc(eoc: Eoc) -> Involved:
    return responsible(eoc.department_id, *eoc.agencies.values_list("id", flat=True))


@ends_on_leaving(EocMember, agencies=lambda member: agencies_of_eoc(member.eoc))
def remove_from_staff(member: EocMember, reason: str) -> None:
    vacate(member, f"{member} left {member.eoc}", reason)
