from agencies.inventory.models import ResourceKind
from core.access.actor import MACS
from core.journal.following import follows, follows_within
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.eligibility import responds_to
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.seats import deputy_posts
from incidents.operations.command.transfers.actions import hand_over, withdraw_transfer
from incidents.operations.command.transfers.models import PENDING, CommandTransfer
from incidents.operations.organization.chart.actions import stand_down
from incidents.operations.resources.check_ins.crews import officer_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene

# Command passes to another agency's unit only if it is one of these kinds. It should not pass to a
# utility company's van, for example.
FIRE_COMPANIES = {
    ResourceKind.ENGINE,
    ResourceKind.TRUCK,
    ResourceKind.RESCUE,
    ResourceKind.COMMAND_VEHICLE,
}


@follows_within(Incident, CheckIn)
def complete_pass(incident: Incident) -> None:
    for passed in fetch(
        lambda i: CommandTransfer.objects.filter(
            PENDING, incident=i, kind=CommandTransfer.Kind.PASS
        ),
        incident,
    ):
        if passed.command.is_unified:
            withdraw_transfer(MACS, passed, "command is now unified")
            continue
        arrivals = on_scene(incident).filter(checked_in_at__gte=passed.offered_at)
        board = Board(incident)
        for unit in arrivals.order_by("checked_in_at"):
            if board.is_mutual_aid(unit) and unit.kind not in FIRE_COMPANIES:
                continue
            if not responds_to(incident, unit.agency_id):
                continue
            officer = officer_of(MACS, unit)
            if officer and officer.id != passed.commander.person_id:
                hand_over(MACS, passed, officer)
                break


@follows(Commander)
def end_deputy_post_of_a_new_commander(commander: Commander) -> None:
    if not commander.ended_at:
        for post in deputy_posts(commander.incident, commander.person_id):
            stand_down(MACS, post, "took command")


@follows(Commander)
def withdraw_offers_of_a_former_commander(commander: Commander) -> None:
    if commander.ended_at:
        for pending in commander.transfers.filter(PENDING):
            withdraw_transfer(MACS, pending, f"{commander} left command")
