from django.db.models import QuerySet

from core.access.policy import Viewer
from core.access.roles import MANAGE
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident
from mac.eoc.staffing.models import Eoc
from mac.information.authority.access import managed_by
from mac.information.authority.queries import (
    agencies_behind_command,
    publishing_agencies,
    records_authorities,
)
from mac.information.releases.access import APPROVE, PUBLISH


def eocs_for_closures(viewer: Viewer) -> QuerySet[Eoc]:
    """Return the EOCs in whose name the viewer can close a road."""
    own = Eoc.objects.filter(id__in=viewer.scopes_with(roles.CLOSE_ROADS))
    eocs = Eoc.objects.all() if viewer.account.has_admin_access and not own.exists() else own
    return eocs.order_by("name")


def incident_of(scope: Ref) -> Incident | None:
    return Incident.with_id(scope.id) if scope.kind == Incident.subject_kind else None


def may_publish(viewer: Viewer, scope: Ref) -> bool:
    """Command needs an agency's authority behind it, as it does for a release."""
    if viewer.account.has_admin_access:
        return True
    if (incident := incident_of(scope)) is None:
        return viewer.may(MANAGE, scope)
    if managed_by(viewer, stored_jurisdictions(incident)):
        return True
    if not (viewer.may(APPROVE, scope) and viewer.may(PUBLISH, scope)):
        return False
    behind = publishing_agencies().filter(id__in=agencies_behind_command(incident))
    return behind.exists() or not records_authorities()
