from core.access.actor import Actor
from core.access.roles import ACKNOWLEDGE
from core.journal import writing
from core.journal.work import action
from core.rules.models import Advisory


@action
def acknowledge(*, actor: Actor, advisory: Advisory, reason: str) -> Advisory:
    """Acknowledge an advisory and give a reason. It stays open until its cause is resolved."""
    actor.authorize(ACKNOWLEDGE, advisory)
    advisory.acknowledged_at = actor.now(not_before=advisory.opened_at)
    advisory.acknowledged_by, advisory.reason = actor.name, reason
    return writing.save(actor, advisory, "acknowledged", f"Acknowledged ({reason}): {advisory}")
