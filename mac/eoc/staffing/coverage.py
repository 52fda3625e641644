"""Which places EOCs cover, and which incidents therefore reach no EOC."""

from datetime import datetime

from django.db.models import Q, QuerySet

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from core.accounts.models import Account
from core.prepared import fetch
from incidents.base.incident.models import Incident
from mac.eoc.staffing.models import Eoc


def covered_places(account: Account | None = None) -> list[Jurisdiction]:
    """Return the jurisdictions of the account's own EOCs, or else those of every EOC."""
    own = fetch(_covered_for, account) if account else []
    return own or fetch(_covered)


def unseen_by_any_eoc(incidents: QuerySet[Incident]) -> QuerySet[Incident]:
    """Return the open ones that lie in no EOC's area. A restricted one is hidden on purpose."""
    seen = with_descendants(each.id for each in covered_places())
    unrestricted = incidents.filter(status=Incident.Status.OPEN, is_restricted=False)
    return unrestricted.exclude(jurisdictions__in=seen)


def incidents_open_since(eoc: Eoc, moment: datetime) -> QuerySet[Incident]:
    """Return an EOC's open incidents, and those in its area that closed after `moment`."""
    places = with_descendants(eoc.jurisdictions.values_list("id", flat=True))
    closed = Incident.objects.filter(closed_at__gte=moment, jurisdictions__in=places)
    either = Q(id__in=eoc.open_incidents().values("id")) | Q(id__in=closed.values("id"))
    return Incident.objects.filter(either, struck_at=None)


def _covered() -> QuerySet[Jurisdiction]:
    covered = Jurisdiction.objects.filter(eocs__isnull=False)
    return covered.select_related("parent").distinct().order_by("name")


def _covered_for(account: Account) -> QuerySet[Jurisdiction]:
    staffed = {"eocs__members__person__account": account, "eocs__members__ended_at": None}
    return Jurisdiction.objects.filter(**staffed).distinct().order_by("name")
