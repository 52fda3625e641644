"""An area command takes its EOC's order of priority, so that the two work from one order."""

from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.priorities.actions import renumber
from areacommand.priorities.models import Ranking
from areacommand.priorities.queries import rankings_of
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from mac.eoc.staffing.models import Eoc


@follows(Ranking)
def pass_order_down(ranking: Ranking) -> None:
    if ranking.scope.kind == Eoc.subject_kind:
        under = AreaIncident.objects.current().filter(incident__in=ranking.incident_ids)
        for area_command in AreaCommand.objects.filter(id__in=under.values("area_command")):
            _take_eoc_order(area_command)


@follows(AreaIncident)
def place_by_eoc_order(under: AreaIncident) -> None:
    if under.ended_at is None:
        _take_eoc_order(under.area_command)


def _take_eoc_order(area_command: AreaCommand) -> None:
    """The newest decision holds, whether the area command or an EOC over it made it."""
    offers = _orders_from_above(area_command)
    if not offers:
        return
    lock(area_command)
    eoc, decided = max(offers, key=lambda offer: offer[1].created_at)
    earlier = rankings_of(area_command.id)
    if earlier.filter(taken_from="", created_at__gt=decided.created_at).exists():
        return
    places = {str(each.incident_id): each for each in area_command.ranked()}
    lines = [each for each in decided.incidents if each["incident"] in places]
    last = earlier.first()
    is_taken = last is not None and last.created_at > decided.created_at
    if not lines or (last and is_taken and all(each in last.incidents for each in lines)):
        return
    first = [places.pop(each["incident"]) for each in lines]
    renumber(MACS, [*first, *places.values()], area_command, f"as {eoc} decided")
    # The reason stays with the EOC, because it may name incidents that are not overseen here.
    ranking = Ranking.within(
        area_command,
        incidents=lines,
        weights=decided.weights,
        is_override=decided.is_override,
        decided_by=decided.decided_by,
        decided_at=decided.decided_at,
        taken_from=eoc.name,
    )
    writing.save(MACS, ranking, "decided", f"{area_command} took the priorities of {eoc}")


def _orders_from_above(area_command: AreaCommand) -> list[tuple[Eoc, Ranking]]:
    """Return the orders of the EOC that convened it, and of any that ranked all its incidents."""
    incidents = area_command.open_incidents().filter(is_restricted=False)
    ids = set(incidents.values_list("id", flat=True))
    orders = []
    for eoc in Eoc.objects.filter(priorities__incident__in=ids).distinct():
        if ranking := rankings_of(eoc.id).first():
            covers_all = not eoc.department_id and ids <= set(ranking.incident_ids)
            if covers_all or eoc.ref == area_command.parent_eoc_ref:
                orders.append((eoc, ranking))
    return orders
