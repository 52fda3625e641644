"""Rechecks an EOC's or area command's shortages when requests or available resources change."""

from agencies.inventory.models import Resource
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from areacommand.centers.models import Center
from core.journal.following import follows, queue_followers
from core.journal.work import pending_events
from core.prepared import fetch
from core.records import Record, Ref
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.recalls.models import Recall
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import unfilled
from incidents.operations.resources.check_ins.models import CheckIn


@follows(ResourceRequest)
def demand_changed(request: ResourceRequest) -> None:
    if request.handler:
        _review(request.handler, request.kind)


def supply_changed(record: Record) -> None:
    """Recheck shortages. Moves within an incident are skipped: they are frequent and irrelevant."""
    if isinstance(record, CheckIn) and not _may_change_supply(record):
        return
    wanted = fetch(
        lambda: unfilled().exclude(handled_by="").values_list("handled_by", "kind").distinct()
    )
    for handler, kind in sorted(wanted):
        if not isinstance(record, CheckIn | CoverageMinimum) or kind == record.kind:
            _review(Ref.parse(handler), kind)


for _model in (Resource, CheckIn, Fill, Demobilization, Agreement, CoverageMinimum, Recall):
    follows(_model)(supply_changed)


def _may_change_supply(stay: CheckIn) -> bool:
    if stay.revision == 1 or stay.released_at or stay.surplus_since:
        return True
    # Only the action's own event shows that a unit has stopped being surplus.
    return any(each.type == "check_in.surplus_changed" for each in pending_events()[:1])


def _review(handler: Ref, kind: str) -> None:
    centre = handler.fetch()
    if isinstance(centre, Center) and kind in centre.critical_kinds:
        queue_followers(centre)
