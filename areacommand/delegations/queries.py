from areacommand.delegations.models import Delegation
from core.prepared import fetch
from core.records import Scope


def delegations_to(scope: Scope) -> list[Delegation]:
    return fetch(
        lambda s: (
            Delegation.current_in(s).select_related("agency", "source").order_by("started_at")
        ),
        scope,
    )
