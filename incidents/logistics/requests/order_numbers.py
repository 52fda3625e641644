"""Which request a unit's order number means, even after a merge has brought two R-1s together."""

from itertools import count

from django.db.models import Q

from agencies.inventory.models import ResourceKind
from core.journal import writing
from core.journal.models import Event
from incidents.base.merging import Merge, Stage, merge_step
from incidents.logistics.requests.models import FOR_UNITS, Fill, ResourceRequest
from incidents.logistics.requests.queries import next_number
from incidents.operations.resources.check_ins.models import CheckIn


def request_number_of(unit: CheckIn) -> int | None:
    prefix, _, digits = unit.order_number.upper().partition("-")
    return int(digits) if prefix == "R" and digits.isdecimal() and len(digits) <= 6 else None


def request_cited_by(unit: CheckIn) -> ResourceRequest | None:
    """Return the request for this kind of unit that its order number refers to.

    A unit's papers may still show the number that its request had before a merge.
    """
    if (number := request_number_of(unit)) is None:
        return None
    cited = ResourceRequest.objects.filter(
        FOR_UNITS, Q(number=number) | Q(former_number=number), incident=unit.incident_id
    )
    kinds = {unit.kind, unit.resource and unit.resource.kind}
    fitting = [each for each in cited if each.kind in kinds or unit.kind == ResourceKind.OTHER]
    if all(each.number == number for each in fitting):
        return next(iter(fitting), None)
    return _likeliest(fitting, unit, number)


def _likeliest(
    requests: list[ResourceRequest], unit: CheckIn, number: int
) -> ResourceRequest | None:
    history = Event.objects.filter(subject_id=unit.id).order_by("seq")
    ordered_by = history.values_list("scope_id", flat=True).first()

    def is_possible(request: ResourceRequest) -> bool:
        """A unit that was ordered here before the merge cannot mean the duplicate's request."""
        former = request.former_incident
        if former is None or request.number == number or former.id == ordered_by:
            return True
        return former.closed_at is not None and former.closed_at <= unit.created_at

    def evidence(request: ResourceRequest) -> tuple[bool, ...]:
        return (
            (request.former_incident_id or request.incident_id) == ordered_by,
            request.fills.filter(status=Fill.Status.ASKED, agency=unit.agency_id).exists(),
            request.is_standing,
            request.number == number,
        )

    return max(filter(is_possible, requests), key=evidence, default=None)


@merge_step(Stage.ORGANIZATION)
def carry_requests(merge: Merge) -> None:
    """Renumber the duplicate's requests, and the order numbers of the units that cite them.

    This comes before the units move, while it is still plain which incident each number is from.
    """
    here = CheckIn.objects.filter(incident=merge.survivor).exclude(order_number="")
    in_use = set(map(request_number_of, here))
    free = (number for number in count(next_number(merge.survivor)) if number not in in_use)
    renumbered = {}
    for request in merge.records(ResourceRequest):
        renumbered[request.number] = request
        merge.move(
            request,
            f"From {merge.duplicate}, with a new number: {request}",
            number=next(free),
            former_number=request.former_number or request.number,
            former_incident=request.former_incident or merge.duplicate,
        )
    fills = merge.records(Fill).exclude(check_in=None).select_related("request")
    filling = {each.check_in_id: each.request for each in fills}
    for unit in merge.records(CheckIn):
        number = request_number_of(unit)
        if request := filling.get(unit.id) or renumbered.get(number):
            writing.amend(merge.actor, unit, {"order_number": request.order_number})
        elif number is not None:
            # It is someone else's number, which must not come to mean a request here.
            qualified = f"{unit.order_number}/{merge.duplicate.number}"
            writing.amend(merge.actor, unit, {"order_number": qualified})
