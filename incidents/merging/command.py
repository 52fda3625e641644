"""What becomes of a duplicate incident's commanders. Nobody who was in charge is dropped."""

from agencies.directory.queries import agencies_with_authority
from agencies.positions.catalog import COMMANDER
from core.journal import writing
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.merging import Merge, blanks_filled
from incidents.operations.command.commanders.continuing import continue_in_command
from incidents.operations.command.commanders.eligibility import may_take_command
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.commanders.queries import (
    command_of,
    commanders_of,
    established_command,
)
from incidents.operations.command.complex_parts.models import complex_membership
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.organization.chart.actions import fill_position
from incidents.operations.organization.chart.models import Appointment, staff_of


def carry_command(merge: Merge) -> None:
    """Give each commander their agency's seat, or make them a deputy if there is none to take."""
    actor, survivor = merge.actor, merge.survivor
    earlier, commanders = command_of(merge.duplicate), list(commanders_of(merge.duplicate))
    if earlier is None:
        return
    was_vacant = command_of(survivor) is None
    if was_vacant:
        if not may_take_command(actor, survivor, commanders[0].person):
            return
    # A complex's commanders still have the complex, so they need no new post.
    elif not merge.may_give_command or complex_membership(merge.duplicate):
        return
    for former in commanders:
        has_claim = was_vacant or _may_share_command(merge, former)
        seat = continue_in_command(actor, survivor, former) if has_claim else None
        if seat and seat.person_id == former.person_id:
            _carry_recorders(merge, former, seat)
        elif not commanders_of(survivor).filter(person=former.person).exists():
            _make_deputy(merge, former)
    command = established_command(survivor)
    # Changing a working command's strategy is for its commanders, and may call for a PAR.
    kept = ["post", "is_life_hazard", *(["strategy"] if was_vacant else [])]
    writing.amend(actor, command, blanks_filled(command, earlier, *kept))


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


def _make_deputy(merge: Merge, former: Commander) -> None:
    if not staff_of(merge.survivor).filter(position=COMMANDER, person=former.person).exists():
        deputy = Appointment.Capacity.DEPUTY
        fill_position(merge.actor, merge.survivor, COMMANDER, None, former.person, capacity=deputy)


def _carry_recorders(merge: Merge, former: Commander, seat: Commander) -> None:
    for each in former.recorders.current().exclude(
        account__in=seat.recorders.current().values("account")
    ):
        recorder = Recorder(
            incident=merge.survivor, commander=seat, account=each.account, name=each.name
        )
        writing.start(merge.actor, recorder, f"{recorder} still records for {seat}")
