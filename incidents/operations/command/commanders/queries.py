from uuid import UUID

from django.db.models import F, Q, QuerySet

from core.accounts.models import Account
from core.prepared import fetch, first
from core.problems import Conflict
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Command, Commander, Recorder


def command_of(incident: Incident) -> Command | None:
    return first(lambda i: Command.current_in(i), incident)


def established_command(incident: Incident) -> Command:
    if command := command_of(incident):
        return command
    raise Conflict(
        f"Nobody has command of {incident}.",
        code="no_command",
        next_step="Establish command first.",
    )


def commanders_represented_by(account: Account) -> QuerySet[Commander]:
    """Return the account's own commander records, and the commanders that it records for."""
    named_by = Recorder.objects.current().filter(account=account).values("commander")
    return Commander.objects.current().filter(Q(person__account=account) | Q(id__in=named_by))


def commanders_of(incident: Incident) -> QuerySet[Commander]:
    return Commander.objects.current().filter(incident=incident).order_by("created_at")


def may_return(incident: Incident, person_id: UUID | None) -> bool:
    """Return whether someone else recorded this person as gone, and nobody has had their seat."""
    seats = Commander.objects.filter(incident=incident, command__ended_at=None)
    last_of_agency = {each.agency_id: each for each in seats.order_by("created_at")}
    return any(
        each.person_id == person_id and each.departure_recorded_by
        for each in last_of_agency.values()
    )


def latest_commanders(incident: Incident) -> list[Commander]:
    """Return the commanders. If nobody has command, return those who had it when it ended.

    Someone who lost command by leaving their agency is not among them.
    """
    seats = fetch(lambda i: Commander.objects.filter(incident=i).order_by("created_at"), incident)
    ends = [each.ended_at for each in seats if each.ended_at]
    last_end = max(ends) if seats and len(ends) == len(seats) else None
    return [each for each in seats if each.ended_at == last_end and not each.is_vacated]


def last_commanders_of(incident: Incident) -> QuerySet[Commander]:
    """Return those who had command of a closed incident at the moment when it closed."""
    ended = Commander.objects.filter(incident=incident, ended_at__gte=incident.closed_at)
    return ended.filter(ended_at=F("command__ended_at")).order_by("created_at")
