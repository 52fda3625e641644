from collections.abc import Iterator

import orjson
from django.db.models import Min

from core.access.actor import MACS
from core.corrections.dependents import cleared_when_struck, in_use, struck_with, users_of
from core.corrections.strike_terms import strikable
from core.corrections.striking import Strike, cannot_strike, was_made_by
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Event
from core.records import Record
from incidents.base import roles
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.arrivals.models import Arrival, ArrivalLink
from incidents.operations.liaison.participation.actions import (
    check_out_representative,
    release_agency,
)
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn

# The writes that bring an agency in as a side effect, or move its time of arrival.
ARRIVALS = [
    f"{kind}.{verb}"
    for kind in (CheckIn.subject_kind, Representative.subject_kind)
    for verb in ("created", "ordered", "arrived", "amended", "struck")
]


def strike_agency_brought_by(strike: Strike, entry: CheckIn | Representative) -> None:
    """An agency that only mistaken entries brought in goes back to how it was without them."""
    agency = entry.agency
    for part in Participation.objects.filter(incident=entry.incident_id, agency=agency):
        if not any(_presence_of(part)):
            _undo_arrival(strike, part)
        elif entry.checked_in_at and part.checked_in_at == entry.checked_in_at:
            follow_first_arrival(part)
    if agency.is_provisional and was_made_by(agency, entry):
        lock(agency)
        if not users_of(agency):
            strike.remove(agency)


def follow_first_arrival(part: Participation) -> None:
    """An agency checks in with its first unit or representative."""
    of_agency = {"incident": part.incident_id, "agency": part.agency_id}
    firsts = (
        model.objects.filter(**of_agency).aggregate(at=Min("checked_in_at"))["at"]
        for model in (CheckIn, Representative)
    )
    if moments := [each for each in [*firsts, part.released_at] if each]:
        writing.amend(MACS, part, {"checked_in_at": min(moments)})


def _undo_arrival(strike: Strike, part: Participation) -> None:
    arrivals = Event.objects.filter(scope_id=part.incident_id, type__in=ARRIVALS)
    events = Event.objects.filter(subject_id=part.id).order_by("seq")
    its_own = events.exclude(recorded_at__in=arrivals.values("recorded_at")).last()
    was = orjson.loads(its_own.data)["status"] if its_own else None
    if was == Participation.Status.EXPECTED:
        writing.amend(strike.actor, part, {"status": was, "checked_in_at": None})
    elif was != Participation.Status.PRESENT and not part.has_jurisdiction:
        release_agency(actor=strike.actor.as_system(), participation=part, reason=strike.reason)
        if was is None:
            strike.remove(part)


def _presence_of(part: Participation) -> Iterator[Record]:
    for model in (CheckIn, Representative, Commander, Appointment):
        yield from model.objects.filter(incident=part.incident_id, agency=part.agency_id)


def _release_agency(strike: Strike, part: Participation) -> None:
    if part.has_jurisdiction:
        raise cannot_strike(
            f"{part} has jurisdiction here.",
            "Correct the incident's location or its lead agency, or release the agency.",
        )
    if users := list(_presence_of(part)):
        raise in_use(strike.actor, part, users)
    release_agency(actor=strike.actor, participation=part, reason=strike.reason)


def _check_out(strike: Strike, representative: Representative) -> None:
    if not representative.checked_out_at:
        check_out_representative(
            actor=strike.actor, representative=representative, reason=strike.reason
        )


strikable(Arrival, by=(roles.LIAISE, roles.CORRECT))
strikable(ArrivalLink, by=(roles.LIAISE, roles.CORRECT))
strikable(Participation, by=roles.LIAISE, first=_release_agency)
strikable(
    Representative,
    by=(roles.LIAISE, roles.CORRECT),
    first=_check_out,
    then=strike_agency_brought_by,
)

struck_with("representative", Arrival)
cleared_when_struck(Representative, "relieves")
