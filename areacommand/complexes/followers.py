"""Delegations and teams follow command into a complex, and out of it again."""

from areacommand.complexes.moving import can_move, move_delegation, move_members
from areacommand.delegations.models import Delegation, delegations_to
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.succession import seat_of
from core.access.grants import refresh_access
from core.journal.following import follows, follows_within
from core.journal.locks import lock
from incidents.base.closing import before_close
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.command.complex_parts.queries import sharing_command


@follows(ComplexIncident)
def move_with_command(part: ComplexIncident) -> None:
    if part.ended_at is None:
        _move_to_complex(part)
        return
    _return_team(part)
    if not parts_of(part.complex).exists():
        _move_out_of(part.complex)


@before_close
def move_out_of_closing(incident: Incident) -> None:
    """Closing one piece of a command must not end the authority or the team of the rest."""
    if part := complex_membership(incident):
        _move_to_complex(part)
        for mobilization in Mobilization.current_in(part.complex):
            move_members(mobilization, incident)
    else:
        _move_out_of(incident)


@follows_within(Incident, Delegation, last=True)
def share_delegators_access(incident: Incident) -> None:
    for part in parts_of(incident):
        lock(part.incident)
        refresh_access(part.incident)


def _move_to_complex(part: ComplexIncident) -> None:
    lock(part.complex)
    for delegation in delegations_to(part.incident):
        # One that was signed for the incident after it joined is meant for that incident alone.
        if delegation.created_at <= part.created_at and can_move(delegation, part.complex):
            move_delegation(delegation, part.incident, part.complex)


def _return_team(part: ComplexIncident) -> None:
    """A team that only served the complex leaves with its own incident, if it commands it again."""
    for each in Mobilization.current_in(part.complex).filter(delegation__signed_for=part.incident):
        has_command = commanders_of(part.incident).filter(person__in=each.people).exists()
        if has_command and not seat_of(each) and can_move(each.delegation, part.incident):
            move_delegation(each.delegation, part.complex, part.incident)


def _move_out_of(incident: Incident) -> None:
    """Hand what covers a whole complex to one of its incidents that has the same commanders."""
    for delegation in delegations_to(incident):
        is_shared = delegation.signed_for_id or incident.parts.exists()
        if is_shared and (heir := _heir(delegation, incident)):
            move_delegation(delegation, incident, heir)


def _heir(delegation: Delegation, incident: Incident) -> Incident | None:
    others = Incident.objects.filter(sharing_command("id", incident)).exclude(id=incident.id)
    free = [each for each in others.order_by("started_at") if can_move(delegation, each)]
    return max(free, key=lambda each: each.id == delegation.signed_for_id, default=None)
