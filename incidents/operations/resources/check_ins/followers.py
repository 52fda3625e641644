from core.access.actor import Actor
from core.access.grants import refresh_access
from core.journal.following import follows_within
from core.journal.locks import lock
from core.prepared import fetch
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed
from incidents.operations.resources.check_ins.releasing import release_check_in


@on_close
def cancel_incoming_resources(actor: Actor, incident: Incident) -> None:
    for unit in fetch(committed, incident):
        release_check_in(actor, unit, "incident closed")


@merge_step(Stage.UNITS)
def carry_resources(merge: Merge) -> None:
    for unit in merge.records(CheckIn):
        merge.move(unit, element=merge.counterparts.get(unit.element_id))


@follows_within(Incident, CheckIn, last=True)
def share_crews_with_duplicates(incident: Incident) -> None:
    for duplicate in incident.duplicates.all() if incident.is_restricted else ():
        lock(duplicate)
        refresh_access(duplicate)
        share_crews_with_duplicates(duplicate)
