from collections.abc import Iterator

from core.corrections.dependents import cleared_when_struck, in_use, struck_with
from core.corrections.strike_terms import strikable
from core.corrections.striking import Strike, cannot_strike, were_entered_together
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


def strike_agency_brought_by(strike: Strike, entry: CheckIn | Representative) -> None:
    """An agency that only a mistaken entry brought in must not go on seeing the incident."""
    for part in Participation.objects.filter(incident=entry.incident_id, agency=entry.agency_id):
        is_unchanged = part.revision == 1 and not part.has_jurisdiction
        if is_unchanged and were_entered_together(part, entry) and not any(_presence_of(part)):
            release_agency(actor=strike.actor.as_system(), participation=part, reason=strike.reason)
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
