from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from core.access.actor import Actor
from core.journal.following import follows, queue_followers
from core.prepared import fetch
from incidents.base.incident.commitments import REAL
from incidents.base.merging import Merge, Stage, merge_step
from incidents.logistics.demobilization.actions import finish, set_opening_timer
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.operations.resources.check_ins.models import CheckIn


@follows(CheckIn)
def complete_on_release(check_in: CheckIn) -> None:
    if check_in.released_at:
        for planned in check_in.demobilizations.filter(UNDER_WAY):
            on_release = Actor(None, occurred_at=check_in.released_at)
            if planned.reassign_to and check_in.status == CheckIn.Status.RELEASED:
                why = f"it was released instead of being reassigned to {planned.reassign_to.number}"
                finish(on_release, planned, Demobilization.Status.CANCELLED, why)
            else:
                finish(on_release, planned, Demobilization.Status.COMPLETED)


@follows(CheckIn)
def report_to_last_incident(check_in: CheckIn) -> None:
    """Have the incident that a unit left look again at whether it must wait for word of it."""
    if check_in.checked_in_at in {None, check_in.status_since}:
        for plan in fetch(_departures_before, check_in, check_in.resource_id, check_in.person_id):
            queue_followers(plan)


def _departures_before(
    check_in: CheckIn, resource_id: UUID | None, person_id: UUID | None
) -> QuerySet[Demobilization]:
    """Return the unit's departures, except those since which it has arrived somewhere else."""
    stays = CheckIn.objects.filter(resource=resource_id, person=person_id).exclude(id=check_in.id)
    since = stays.filter(REAL, checked_in_at__gt=OuterRef("check_in__released_at"))
    return Demobilization.objects.filter(
        ~Exists(since),
        status=Demobilization.Status.COMPLETED,
        check_in__in=stays.filter(status=CheckIn.Status.TRAVELLING),
    )


@merge_step(Stage.RECORDS)
def carry_demobilizations(merge: Merge) -> None:
    merge.move_all(Demobilization)
    for plan in Demobilization.objects.filter(UNDER_WAY, incident=merge.survivor):
        set_opening_timer(plan)
