from django.db.models import QuerySet

from agencies.people.access import DELEGATE
from core.access.policy import Viewer
from incidents.base.incident.models import Incident


def open_to_emergency_access(viewer: Viewer) -> QuerySet[Incident]:
    """Return the restricted incidents that the viewer answers for, newest first.

    An administrator answers for all of them, and an executive for those that their agency leads.
    """
    restricted = Incident.objects.filter(is_restricted=True).order_by("-started_at", "id")
    if viewer.account.has_admin_access:
        return restricted
    return restricted.filter(agency__in=viewer.scopes_with(DELEGATE))
