from core.access.actor import Actor
from core.journal.following import follows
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


@merge_step(Stage.RECORDS)
def carry_demobilizations(merge: Merge) -> None:
    merge.move_all(Demobilization)
    for plan in Demobilization.objects.filter(UNDER_WAY, incident=merge.survivor):
        set_opening_timer(plan)
