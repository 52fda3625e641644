"""What ends at an incident when someone leaves their agency, or their agency is released.

Check-ins and hazard zone entries never end here, because they say where people physically are.
"""

from django.db.models import Exists, OuterRef, Q

from agencies.people.leaving import on_leaving_roster
from agencies.people.models import Person
from agencies.people.posts import ends_on_leaving, responsible
from core.access.actor import MACS, Actor
from core.access.grants import refresh_access
from core.accounts.models import Account
from core.journal import writing
from core.journal.following import follows, queue_followers
from core.journal.locks import lock
from core.records import CURRENT
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.restriction.models import NamedAccount
from incidents.departures.queries import agencies_at, posts_resting_on
from incidents.operations.command.commanders.actions import dismiss_recorder, vacate_command
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.transfers.actions import withdraw_transfer
from incidents.operations.command.transfers.models import PENDING, CommandTransfer
from incidents.operations.liaison.participation.actions import (
    check_out_representative,
    on_agency_release,
)
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.actions import stand_down
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.callouts.actions import withdraw_call
from incidents.operations.resources.callouts.models import ACTIVE, CallOutAnswer
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import ZoneEntry

# An incident in a complex has the complex's commanders, so their seats are decided there.
_HELD_THROUGH_COMPLEX = Exists(
    ComplexIncident.objects.current().filter(
        incident=OuterRef("incident"),
        complex__in=Commander.objects.current()
        .filter(person=OuterRef(OuterRef("person")))
        .values("incident"),
    )
)


@ends_on_leaving(Commander, agencies=agencies_at, in_effect=CURRENT & ~Q(_HELD_THROUGH_COMPLEX))
def vacate_seat(commander: Commander, reason: str) -> None:
    vacate_command(MACS, commander, reason)


@ends_on_leaving(Appointment, agencies=agencies_at)
def vacate_position(appointment: Appointment, reason: str) -> None:
    appointment.is_vacated = True
    stand_down(MACS, appointment, reason)


@ends_on_leaving(Recorder, agencies=agencies_at)
def end_recorder(recorder: Recorder, reason: str) -> None:
    dismiss_recorder(actor=MACS, recorder=recorder, reason=reason)


@ends_on_leaving(NamedAccount, agencies=agencies_at)
def end_named_access(named: NamedAccount, reason: str) -> None:
    writing.end(MACS, named, f"{named} no longer has named access", reason=reason)


@ends_on_leaving(CommandTransfer, agencies=agencies_at, in_effect=PENDING)
def withdraw_offer_of_command(transfer: CommandTransfer, reason: str) -> None:
    withdraw_transfer(MACS, transfer, reason)


@ends_on_leaving(CallOutAnswer, agencies=agencies_at, in_effect=ACTIVE)
def end_call(called: CallOutAnswer, reason: str) -> None:
    withdraw_call(MACS, called, reason)


@ends_on_leaving(
    Representative,
    agencies=lambda representative: responsible(representative.agency_id),
    in_effect=Q(status=Representative.Status.PRESENT),
)
def check_out(representative: Representative, reason: str) -> None:
    check_out_representative(actor=MACS, representative=representative, reason=reason)


@on_agency_release
def end_posts_of_agency(participation: Participation) -> None:
    for kind, post in posts_resting_on(participation):
        kind.end(post, f"{participation} was released")


@on_close
def forget_vacancies(actor: Actor, incident: Incident) -> None:
    """Closing ends every position, so none is still vacant if the incident is reopened."""
    for model in (Commander, Appointment):
        vacated = model.objects.filter(incident=incident, is_vacated=True)
        if post := vacated.first():
            vacated.update(is_vacated=False)
            queue_followers(post)


@on_leaving_roster
def keep_in_touch_in_hazard_zone(person: Person, account: Account) -> None:
    """Someone who is in a hazard zone can send and hear emergencies until their crew is out."""
    for entry in ZoneEntry.objects.current().select_related("check_in").order_by("incident"):
        unit = entry.check_in
        if any(member["person"] == str(person.id) for member in unit.crew):
            lock(entry, unit)
            if not entry.ended_at:
                _set_leavers(unit, [*unit.leavers_in_zone, str(account.id)])


@follows(ZoneEntry)
def end_access_on_coming_out(entry: ZoneEntry) -> None:
    if entry.ended_at and entry.check_in.leavers_in_zone:
        _set_leavers(entry.check_in, [])


def _set_leavers(unit: CheckIn, account_ids: list[str]) -> None:
    unit.leavers_in_zone = account_ids
    unit.save(update_fields=["leavers_in_zone"])
    refresh_access(unit.incident)
