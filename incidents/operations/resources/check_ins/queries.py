from django.db.models import QuerySet

from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.prepared import first
from core.problems import Conflict
from incidents.base.incident.commitments import competing_natures
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import COMMITTED, ON_SCENE, CheckIn


def on_scene(incident: Incident) -> QuerySet[CheckIn]:
    return CheckIn.objects.filter(ON_SCENE, incident=incident)


def committed(incident: Incident) -> QuerySet[CheckIn]:
    return CheckIn.objects.filter(COMMITTED, incident=incident)


def current_check_in(
    resource: Resource | None, person: Person | None, incident: Incident | None = None
) -> CheckIn | None:
    """Return the current check-in or order for the resource or person, if there is one.

    Only incidents that compete with `incident` count. By default, those are the real ones.
    """
    return first(
        lambda r, p, n: CheckIn.objects.filter(
            COMMITTED, resource=r, person=p, incident__nature__in=n
        ),
        resource,
        person,
        competing_natures(incident),
    )


def ensure_committed(stay: CheckIn) -> None:
    if stay.released_at:
        raise Conflict(f"{stay} has been released.", code="already_released")


def ensure_on_scene(stay: CheckIn) -> None:
    ensure_committed(stay)
    if not stay.checked_in_at:
        raise Conflict(
            f"{stay} has not arrived.", code="not_arrived", next_step="Check it in first."
        )
