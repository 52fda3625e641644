"""What can be amended in the record of agencies and their representatives."""

from dataclasses import replace
from typing import Any

from core.corrections.amendable import Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.corrections.renaming import copies_name
from core.corrections.striking import Strike
from core.problems import Conflict
from incidents.base import roles
from incidents.operations.liaison.arrivals.models import Arrival, ArrivalLink
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import representatives_at
from incidents.operations.liaison.striking import follow_first_arrival, strike_agency_brought_by
from incidents.operations.resources.check_ins.models import CheckIn

BY_LIAISON = [roles.LIAISE, roles.CORRECT]


def check_representative(amendment: Amendment[Representative]) -> None:
    representative = amendment.record
    if representative.checked_out_at or not amendment.changes("agency"):
        return
    incident, agency = representative.incident, representative.agency
    colleagues = representatives_at(incident).filter(agency=agency)
    if colleagues.filter(name__folded=representative.name).exists():
        raise Conflict(
            f"{representative} is already checked in here for {agency}.",
            code="already_checked_in",
            field="agency",
        )
    mark_present(
        replace(amendment.actor, occurred_at=representative.checked_in_at), incident, agency
    )


Amendable(Participation, by=BY_LIAISON, times=["checked_in_at", "released_at"])
Amendable(
    Representative,
    by=BY_LIAISON,
    fields=["agency"],
    times=["checked_in_at", "checked_out_at"],
    check=check_representative,
)

not_amendable(Arrival, because="Correct it when you confirm it, or amend the representative.")
not_amendable(ArrivalLink, because="It gives access. End it, and open another.")

copies_name(Representative, "person")


def move_arrival_of_agency(amendment: Amendment[Any]) -> None:
    arrived, was = amendment.record, amendment.before.checked_in_at
    if not amendment.changes("checked_in_at"):
        return
    of_agency = {"incident": arrived.incident_id, "agency": arrived.agency_id}
    part = Participation.objects.filter(checked_in_at__isnull=False, **of_agency).first()
    if part and (part.checked_in_at == was or part.checked_in_at > arrived.checked_in_at):
        follow_first_arrival(part)


after_amending(CheckIn)(move_arrival_of_agency)
after_amending(Representative)(move_arrival_of_agency)


@after_amending(Representative)
def strike_wrong_agency(amendment: Amendment[Representative]) -> None:
    if amendment.changes("agency"):
        strike_agency_brought_by(Strike(amendment.actor, amendment.reason), amendment.before)
