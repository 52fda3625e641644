from dataclasses import replace
from typing import Any

from agencies.profiles.profile import BRIEFING_ITEMS
from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, PERSON, REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base import roles
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.transfers.actions import has_prior_claim
from incidents.operations.command.transfers.briefing import draft_briefing
from incidents.operations.command.transfers.models import CommandTransfer

ARRIVED = Field("has_arrived", "On scene now (check them in if needed)")


def may_transfer_command(rights: Rights, commander: Commander) -> bool:
    return rights.may(roles.CHANGE_COMMAND, commander)


def may_take_over(rights: Rights, commander: Commander) -> bool:
    me = rights.viewer.account.person_id
    return me not in {None, commander.person_id} and rights.may(roles.ESTABLISH_COMMAND, commander)


def may_claim(rights: Rights, commander: Commander) -> bool:
    me = rights.viewer.account.person
    return may_take_over(rights, commander) and has_prior_claim(me, commander)


def is_party(rights: Rights, transfer: CommandTransfer) -> bool:
    is_incoming = transfer.person_id and transfer.person_id == rights.viewer.account.person_id
    return bool(is_incoming) or rights.may(roles.CHANGE_COMMAND, transfer)


def may_accept(rights: Rights, transfer: CommandTransfer) -> bool:
    if transfer.person_id is None:
        return may_take_over(rights, transfer.commander)
    is_incoming = transfer.person_id == rights.viewer.account.person_id
    return is_incoming or rights.may(RECORD_FOR_OTHERS, transfer)


def initial_briefing(viewer: Viewer, transfer: CommandTransfer) -> dict[str, Any]:
    draft = transfer.briefing if transfer.briefed_at else draft_briefing(Board(transfer.incident))
    return {"briefing": [(item, BRIEFING_ITEMS[item], text) for item, text in draft.items()]}


Form(
    "offer-command",
    "Transfer command from {record}",
    calls="command-transfers",
    about=Commander,
    offered_to=may_transfer_command,
    intro="Next, brief the incoming commander. Command transfers when they accept.",
    fields=[replace(PERSON[0], label="To"), PERSON[1], ARRIVED],
    button="Transfer",
)
Form(
    "claim-command",
    "Ask {record} for command",
    calls="command-transfers",
    about=Commander,
    offered_to=may_claim,
    intro=(
        "As an officer of the agency with jurisdiction, you may take command once you are briefed."
    ),
    fixed=lambda commander: {"has_arrived": True},
    button="Ask for command",
)
Form(
    "pass-command",
    "{record} passes command",
    calls="commanders/pass-command",
    about=Commander,
    offered_to=may_transfer_command,
    intro=(
        "Command goes to the officer of the next unit to check in. Until then, the current "
        "commander keeps it."
    ),
    button="Pass command",
)
Form(
    "assume-command",
    "Assume command from {record}",
    calls="commanders/assume",
    about=Commander,
    offered_to=lambda rights, commander: (
        may_take_over(rights, commander) or may_transfer_command(rights, commander)
    ),
    intro="Use this only when the commander is lost or cannot be reached. There is no briefing.",
    fields=[
        REASON,
        replace(
            PERSON[0], label="Who assumes command", help="Leave blank for yourself.", required=False
        ),
    ],
    fixed=lambda commander: {"has_arrived": True},
    button="Assume command",
    is_destructive=True,
)
Form(
    "brief",
    "Briefing: {record}",
    calls="command-transfers/brief",
    about=CommandTransfer,
    offered_to=is_party,
    intro="This is filled in from the command board. Add what only the commander knows.",
    fields=[
        Field("briefing", control="texts"),
        Field(
            "waived_because",
            "Or give a reason to waive the briefing",
            profile_setting="briefing_may_be_waived",
        ),
    ],
    initial=initial_briefing,
    replaces=["briefing"],
    button="Brief",
)
Form(
    "accept-command",
    "{record}",
    calls="command-transfers/accept",
    about=CommandTransfer,
    offered_to=may_accept,
    preview="command/briefing.html",
    fields=[
        Field("next_assignment", "Outgoing commander's next assignment"),
        Field("next_position", "Or appoint them to a position", blank="No position"),
        HAPPENED_AT,
    ],
    button="Accept command",
)
Form(
    "announce-transfer",
    "Announced: {record}",
    calls="command-transfers/announce",
    about=CommandTransfer,
    offered_to=roles.CHANGE_COMMAND,
    button="Announced",
    queued=True,
)
Form(
    "cancel-transfer",
    "Cancel: {record}",
    calls="command-transfers/cancel",
    about=CommandTransfer,
    offered_to=is_party,
    fields=[REASON],
    button="Cancel the transfer",
    is_destructive=True,
)
