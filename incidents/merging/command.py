"""What becomes of a duplicate incident's commanders. Nobody who was in charge is dropped."""

from contextlib import suppress

from agencies.directory.queries import agencies_with_authority
from agencies.people.models import Person
from core.journal import writing
from core.problems import Conflict
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.merging import Merge, blanks_filled
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.continuing import continue_in_command
from incidents.operations.command.commanders.eligibility import may_take_command
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.commanders.queries import (
    command_of,
    commanders_of,
    established_command,
)
from incidents.operations.command.complex_parts.models import complex_membership
from incidents.operations.command.transfers.rules import is_on_scene
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.organization.chart.carrying import make_deputy_commander
from incidents.operations.organization.chart.models import holder_of
from incidents.operations.resources.check_ins.actions import check_in


def carry_command(merge: Merge) -> None:
    """Give each commander their agency's seat, or make them a deputy if there is none to take."""
    actor, survivor = merge.actor, merge.survivor
    earlier, commanders = command_of(merge.duplicate), list(commanders_of(merge.duplicate))
    if earlier is None:
        return
    was_vacant = command_of(survivor) is None
    is_part = complex_membership(merge.duplicate) is not None
    if was_vacant:
        may_seat = may_take_command(actor, survivor, commanders[0].person)
    else:
        may_seat = merge.may_give_command and not is_part
    if not may_seat:
        # A complex's commanders still have the complex, so they need no new post.
        for former in () if is_part else commanders:
            _keep_on_scene(merge, former.person)
        return
    for former in commanders:
        has_claim = was_vacant or _may_share_command(merge, former)
        seat = continue_in_command(actor, survivor, former) if has_claim else None
        if seat and seat.person_id == former.person_id:
            _carry_recorders(merge, former, seat)
        else:
            make_deputy_commander(actor, survivor, former.person)
    command = established_command(survivor)
    # Changing a working command's strategy is for its commanders, and may call for a PAR.
    kept = ["post", "is_life_hazard", *(["strategy"] if was_vacant else [])]
    writing.amend(actor, command, blanks_filled(command, earlier, *kept))


def carry_leader(merge: Merge) -> None:
    """Find a place for whoever led the duplicate as a branch or division of a complex."""
    part = complex_membership(merge.duplicate)
    if not (part and (leader := holder_of(part.complex, part.element.position, part.element))):
        return
    if merge.may_give_command:
        make_deputy_commander(merge.actor, merge.survivor, leader.person)
    else:
        _keep_on_scene(merge, leader.person)


def _may_share_command(merge: Merge, former: Commander) -> bool:
    survivor = merge.survivor
    if complex_membership(survivor):
        return False
    if former.command.is_unified or former.agency in jurisdictional_agencies(survivor):
        return True
    if former.agency not in jurisdictional_agencies(merge.duplicate):
        return False
    # Leading the duplicate is no claim where the authority is known to be someone else's.
    responsible = agencies_with_authority(stored_jurisdictions(survivor), survivor.discipline)
    return not responsible


def _keep_on_scene(merge: Merge, person: Person) -> None:
    """Check in a commander who gets no post, so that a PAR still counts them."""
    if not is_on_scene(Board(merge.survivor), person):
        # Someone who is checked in somewhere else is counted there.
        with suppress(Conflict):
            check_in(actor=merge.actor.as_system(), incident=merge.survivor, person=person)


def _carry_recorders(merge: Merge, former: Commander, seat: Commander) -> None:
    for each in former.recorders.current().exclude(
        account__in=seat.recorders.current().values("account")
    ):
        recorder = Recorder(
            incident=merge.survivor, commander=seat, account=each.account, name=each.name
        )
        writing.start(merge.actor, recorder, f"{recorder} still records for {seat}")
