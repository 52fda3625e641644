from areacommand.delegations.models import Delegation
from core.records import Scope


def delegations_to(scope: Scope) -> list[Delegation]:
    held = Delegation.objects.current().filter(scope_id=scope.id)
    return list(held.select_related("agency", "source").order_by("started_at"))
