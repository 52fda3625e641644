from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from areacommand.bases.actions import hand_over, set_status
from areacommand.bases.models import HOLDING, OPEN_ORDER, BaseOrder
from areacommand.oversight.models import AreaCommand, approving_area_command
from core.access.actor import MACS
from core.journal.following import follows, follows_within, queue_followers
from core.journal.locks import lock
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.base.oversight import register_base_holdings
from incidents.logistics.recalls.models import Recall
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed

Status = BaseOrder.Status


@register_base_holdings
def held_resources(is_exercise: bool) -> Iterable[UUID]:
    held = BaseOrder.objects.filter(HOLDING, is_exercise=is_exercise)
    return held.values_list("resource", flat=True)


@follows(BaseOrder)
def recount_supply(order: BaseOrder) -> None:
    """Home coverage and shortages both follow the unit."""
    if order.resource:
        queue_followers(order.resource)


@follows_within(Incident, CheckIn, unless=lambda stay: stay.revision > 1)
def leave_base_for_incident(incident: Incident) -> None:
    """However a unit comes to an incident, it is then no longer at a base."""
    for order in _locked(fetch(_orders_holding_units_of, incident), incident.is_exercise):
        hand_over(order, committed(incident).get(resource=order.resource_id))
        if approving_area_command(incident) == order.area_command:
            set_status(MACS, order, Status.DEPLOYED)
        else:
            set_status(MACS, order, Status.RELEASED, "it went to an incident elsewhere")


@follows(Recall)
def leave_base_on_recall(recall: Recall) -> None:
    """A unit at a base has no work to finish, so it goes home at once."""
    if recall.resource and recall.status == Recall.Status.COMPLETED:
        held = BaseOrder.objects.filter(HOLDING, resource=recall.resource)
        for order in _locked(held, recall.is_exercise):
            set_status(MACS, order, Status.DECLINED, f"recalled by {recall.agency}")


@follows(AreaCommand)
def empty_base_on_standing_down(area_command: AreaCommand) -> None:
    orders = BaseOrder.objects.filter(OPEN_ORDER, area_command=area_command)
    for order in orders if area_command.ended_at else ():
        set_status(MACS, order, Status.RELEASED, "the area command stood down")


def _locked(found: Iterable[BaseOrder], is_exercise: bool) -> list[BaseOrder]:
    orders = [each for each in found if each.is_exercise == is_exercise]
    lock(*orders)
    return [each for each in orders if each.is_open]


def _orders_holding_units_of(incident: Incident) -> QuerySet[BaseOrder]:
    return BaseOrder.objects.filter(HOLDING, resource__in=committed(incident).values("resource"))
