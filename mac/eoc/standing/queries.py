from collections.abc import Iterable

from django.db.models import QuerySet

from agencies.jurisdictions.queries import lineage
from agencies.people.access import APPOINT
from core.access.policy import Viewer
from core.records import Ref
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident
from mac.eoc.staffing.models import Eoc, EocMember
from mac.information.jic.models import Jic


def eocs_staffed_by(viewer: Viewer) -> QuerySet[Eoc]:
    """Return the EOCs at which the viewer can give someone a standing role."""
    eocs = Eoc.objects.order_by("name")
    if viewer.account.has_admin_access:
        return eocs
    return eocs.filter(id__in=viewer.scopes_with(APPOINT))


def standing_jic_of(eoc: Eoc) -> Jic | None:
    return Jic.objects.filter(is_standing=True, convener=str(eoc.ref)).first()


def standing_pios_of(jic: Jic) -> QuerySet[EocMember]:
    """Return the PIOs who work in a JIC because their EOC convened it."""
    pios = EocMember.objects.current().filter(role=EocMember.Role.PIO).order_by("name")
    return pios.filter(eoc=jic.convening_eoc.id) if jic.convening_eoc else pios.none()


def nearest_first(jics: Iterable[Jic], incident: Incident) -> list[Jic]:
    """Return the standing JICs whose EOCs cover the incident, starting with the most local."""
    by_eoc = {Ref.parse(jic.convener).id: jic for jic in jics}
    places = stored_jurisdictions(incident)
    height = {above.id: n for place in places for n, above in enumerate(lineage(place))}
    covering = Eoc.jurisdictions.through.objects.filter(eoc__in=by_eoc, jurisdiction__in=height)
    ordered = sorted(
        covering, key=lambda each: (height[each.jurisdiction_id], by_eoc[each.eoc_id].created_at)
    )
    return [by_eoc[each.eoc_id] for each in ordered]
