from django.db.models import Q

from agencies.directory.models import Authority
from agencies.jurisdictions.queries import lineage
from agencies.people.access import OPEN_INCIDENTS
from agencies.people.models import Membership
from agencies.people.queries import agencies_of
from core.access.policy import Viewer
from core.accounts.models import Account
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.models import PROMISED, Fill
from mac.eoc.staffing.models import Eoc


def without_incident_at(eoc: Eoc) -> Q:
    """Match the requests with no incident that were made to this EOC or escalated to it."""
    return Q(eoc=eoc) | Q(incident=None, handled_by=str(eoc.ref))


def concerning(account: Account) -> Q:
    """Match the requests that the account's agencies made, were assigned, or are supplying."""
    own = Membership.objects.current().filter(account=account).values("agency")
    supplied = Fill.objects.filter(PROMISED | Q(status=Fill.Status.ARRIVED), agency__in=own)
    return Q(agency__in=own) | Q(assigned_agency__in=own) | Q(id__in=supplied.values("request"))


def may_ask_an_eoc(viewer: Viewer) -> bool:
    is_known = viewer.may_anywhere(OPEN_INCIDENTS) or viewer.may_anywhere(FIND_RESOURCES)
    return is_known and Eoc.objects.filter(department=None).exists()


def eocs_serving(account: Account) -> list[Eoc]:
    """Return the EOCs that someone would ask for help.

    These are the ones that they staff, or else the nearest over their agencies, or else all.
    """
    eocs = Eoc.objects.order_by("name").distinct()
    if own := list(eocs.filter(members__person__account=account, members__ended_at=None)):
        return own
    eocs, agencies = eocs.filter(department=None), agencies_of(account)
    held = Authority.objects.current().filter(agency__in=agencies).select_related("jurisdiction")
    lines = [list(lineage(each.jurisdiction)) for each in held]
    for height in range(max(map(len, lines), default=0)):
        places = [place for line in lines for place in line[height : height + 1]]
        if nearest := list(eocs.filter(jurisdictions__in=places)):
            return nearest
    return list(eocs.filter(agencies__in=agencies) or eocs.filter(children=None))
