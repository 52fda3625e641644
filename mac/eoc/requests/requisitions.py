"""Requests that are made to an EOC, with no incident."""

from typing import Any

from django.db.models import Max

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from agencies.people.queries import agencies_of
from agencies.supplies.catalog import Category
from core.access.actor import Actor
from core.access.roles import RECORD_FOR_OTHERS
from core.journal import writing
from core.journal.locks import lock_name
from core.journal.work import action
from core.problems import Forbidden
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.actions import submit, with_defaults
from incidents.logistics.requests.models import Requisition, ResourceRequest
from mac.eoc.staffing.models import Eoc


@action
def request_from_eoc(
    *,
    actor: Actor,
    eoc: Eoc,
    agency: Agency | None = None,
    kind: str = "",
    is_exercise: bool | None = None,
    **details: Any,
) -> ResourceRequest:
    """Ask an EOC for something with no incident, as its staff or as a member of any agency."""
    if not (is_staff := actor.may(FIND_RESOURCES, eoc)):
        agency = _own_agency(actor, agency)
    if is_exercise is None:
        # Someone outside the room may not know of a drill, and the EOC's own boards are real.
        is_exercise = is_staff and "board_row" not in details and eoc.is_exercising()
    if kind and not details.get("item"):
        # With no incident to check in at, units are counted like anything else.
        details |= {"item": ResourceKind(kind).label, "category": Category.UNITS}
    details = with_defaults(details)
    lock_name(f"requisitions of {eoc.ref}")
    last = Requisition.objects.filter(eoc=eoc).aggregate(last=Max("number", default=0))["last"]
    requisition = Requisition(eoc=eoc, number=last + 1, is_exercise=is_exercise)
    writing.save(actor, requisition, "created", f"{eoc} issued the number {requisition}")
    details["requested_for"] = details.get("requested_for") or str(agency or eoc)
    request = ResourceRequest(
        requisition=requisition, eoc=eoc, number=requisition.number, agency=agency, **details
    )
    return submit(actor, request)


def _own_agency(actor: Actor, named: Agency | None) -> Agency:
    own = agencies_of(actor.account) if actor.account else []
    if not own or (named and named not in own):
        raise Forbidden(
            "You can ask an EOC only for an agency of which you are a member.", field="agency"
        )
    agency = named or own[0]
    if actor.acts_for_another:
        actor.authorize(RECORD_FOR_OTHERS, agency)
    return agency
