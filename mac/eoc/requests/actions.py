from typing import Any

from django.db.models import Max

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from agencies.people.queries import agencies_of
from agencies.supplies.catalog import Category
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock_name
from core.journal.work import action
from core.problems import Forbidden, Invalid
from incidents.base.incident.models import Incident
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.actions import request_resources, submit, with_defaults
from incidents.logistics.requests.models import Requisition, ResourceRequest
from mac.eoc.requests.queries import eocs_serving
from mac.eoc.staffing.models import Eoc


@action
def make_request(
    *, actor: Actor, incident: Incident | None = None, eoc: Eoc | None = None, **details: Any
) -> ResourceRequest:
    """Request units by `kind`, or anything else by `item`, for an incident or from an EOC.

    An incident's request goes to its area command, or else to its EOC. An item that is requested
    with neither `incident` nor `eoc` goes to your own EOC.
    """
    if incident and eoc:
        raise Invalid(
            "An incident's request goes to whoever handles that incident.",
            field="eoc",
            next_step="Send either `incident` or `eoc`.",
        )
    if incident:
        return request_resources(actor=actor, incident=incident, **details)
    if not (eoc or details.get("item")):
        raise Invalid("Choose the incident that needs this.", code="required", field="incident")
    return request_from_eoc(actor=actor, eoc=eoc or _own_eoc(actor), **details)


@action
def request_from_eoc(
    *, actor: Actor, eoc: Eoc, agency: Agency | None = None, kind: str = "", **details: Any
) -> ResourceRequest:
    """Ask an EOC for something with no incident, as its staff or as a member of any agency."""
    if not actor.may(FIND_RESOURCES, eoc):
        agency = _own_agency(actor, agency)
    if kind and not details.get("item"):
        # With no incident to check in at, units are counted like anything else.
        details |= {"item": ResourceKind(kind).label, "category": Category.UNITS}
    details = with_defaults(details)
    lock_name(f"requisitions of {eoc.ref}")
    last = Requisition.objects.filter(eoc=eoc).aggregate(last=Max("number", default=0))["last"]
    requisition = Requisition(eoc=eoc, number=last + 1)
    writing.save(actor, requisition, "created", f"{eoc} issued the number {requisition}")
    details["requested_for"] = details.get("requested_for") or str(agency or eoc)
    request = ResourceRequest(
        requisition=requisition, eoc=eoc, number=requisition.number, agency=agency, **details
    )
    return submit(actor, request)


def _own_eoc(actor: Actor) -> Eoc:
    serving = eocs_serving(actor.account) if actor.account else []
    if len(serving) != 1:
        choices = "; ".join(f"{each} ({each.id})" for each in serving)
        raise Invalid(
            f"Choose an incident, or an EOC to ask{f': {choices}' if choices else ''}.",
            code="required",
            field="eoc",
        )
    return serving[0]


def _own_agency(actor: Actor, named: Agency | None) -> Agency:
    own = agencies_of(actor.account) if actor.account else []
    if not own or (named and named not in own):
        raise Forbidden(
            "You can ask an EOC only for an agency of which you are a member.", field="agency"
        )
    return named or own[0]
