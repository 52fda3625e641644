"""A road stays closed when its incident closes, unless that was an exercise."""

from core.access.actor import MACS, Actor
from core.corrections.amendable import Amendment
from core.corrections.amending import after_amending
from core.journal import writing
from core.journal.following import queue_followers
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, on_merge
from incidents.base.restriction.hooks import on_restrict
from incidents.operations.closures.actions import withdraw_from_public
from incidents.operations.closures.models import RoadClosure


@on_close
def reopen_exercise_roads(actor: Actor, incident: Incident) -> None:
    for closure in RoadClosure.current_in(incident) if incident.is_exercise else ():
        writing.end(
            actor.no_earlier_than(closure.started_at),
            closure,
            f"Reopened {closure}",
            reason="the exercise has ended",
        )


@on_restrict
def unpublish_closures(incident: Incident) -> None:
    for closure in RoadClosure.objects.filter(scope_id=incident.id):
        withdraw_from_public(MACS, closure, "the incident is restricted")


@on_merge
def carry_closures(merge: Merge) -> None:
    for closure in RoadClosure.objects.filter(scope_id=merge.duplicate.id):
        queue_followers(closure)
        closure.scope_id = merge.survivor.id
        writing.save(merge.actor, closure, "merged", f"From {merge.duplicate}: {closure}")
        if merge.survivor.is_restricted:
            withdraw_from_public(merge.actor, closure, "the incident is restricted")


@after_amending(Incident)
def follow_corrected_nature(amendment: Amendment[Incident]) -> None:
    """What was approved for one public site must not appear on the other."""
    incident, actor = amendment.record, amendment.actor
    closures = RoadClosure.objects.filter(scope_id=incident.id)
    for closure in closures.exclude(is_exercise=incident.is_exercise):
        withdraw_from_public(actor, closure, amendment.reason)
        writing.amend(actor, closure, {"is_exercise": incident.is_exercise})
