from core.access.actor import Actor
from core.journal import writing
from incidents.operations.closures.models import RoadClosure


def withdraw_from_public(actor: Actor, closure: RoadClosure, reason: str) -> RoadClosure:
    if closure.published is None:
        return closure
    closure.published, closure.published_at, closure.published_by = None, None, ""
    summary = writing.with_reason(f"Unpublished the closure of {closure}", reason)
    return writing.save(actor, closure, "unpublished", summary)
