from dataclasses import replace
from typing import Any

from agencies.profiles.profile import BRIEFING_ITEMS
from console.forms.catalogue import Form
from console.forms.fields import HAPPENED_AT, PERSON, REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents import roles
from incidents.board.board import Board
from incidents.command.models import Commander
from incidents.transfers.actions import has_prior_claim
from incidents.transfers.briefing import draft_briefing
from incidents.transfers.models import CommandTransfer

ARRIVED = Field("has_arrived", "On scene now: check them in if they are not")


def gives_up_seat(rights: Rights, commander: Commander) -> bool:
    return rights.may(roles.CHANGE_COMMAND, commander)


def could_succeed(rights: Rights, commander: Commander) -> bool:
    me = rights.viewer.account.person_id
    return me not in {None, commander.person_id} and rights.may(roles.ESTABLISH_COMMAND, commander)


def may_claim(rights: Rights, commander: Commander) -> bool:
    me = rights.viewer.account.person
    return could_succeed(rights, commander) and has_prior_claim(me, commander)


def is_party(rights: Rights, transfer: CommandTransfer) -> bool:
    is_incoming = transfer.person_id and transfer.person_id == rights.viewer.account.person_id
    return bool(is_incoming) or rights.may(roles.CHANGE_COMMAND, transfer)


def may_accept(rights: Rights, transfer: CommandTransfer) -> bool:
    if transfer.person_id is None:
        return could_succeed(rights, transfer.commander)
    is_incoming = transfer.person_id == rights.viewer.account.person_id
    return is_incoming or rights.may(RECORD_FOR_OTHERS, transfer)


def from_the_board(viewer: Viewer, transfer: CommandTransfer) -> dict[str, Any]:
    draft = draft_briefing(Board(transfer.incident))
    return {"briefing": [(item, BRIEFING_ITEMS[item], said) for item, said in draft.items()]}


Form(
    "offer-command",
    "Transfer command from {record}",
    calls="command-transfers",
    about=Commander,
    offered_to=gives_up_seat,
    intro="Then brief them. Command changes hands when they accept.",
    fields=[replace(PERSON[0], label="To"), PERSON[1], ARRIVED],
    button="Transfer",
)
Form(
    "claim-command",
    "Ask {record} for command",
    calls="command-transfers",
    about=Commander,
    offered_to=may_claim,
    intro="As an officer of the agency with jurisdiction, you may take it once you are briefed.",
    fixed=lambda commander: {"has_arrived": True},
    button="Ask for command",
)
Form(
    "pass-command",
    "{record} passes command",
    calls="commanders/pass-command",
    about=Commander,
    offered_to=gives_up_seat,
    intro="It goes to the officer of the next unit to check in. Until then it stays where it is.",
    button="Pass command",
)
Form(
    "assume-command",
    "Assume command from {record}",
    calls="commanders/assume",
    about=Commander,
    offered_to=lambda rights, seat: could_succeed(rights, seat) or gives_up_seat(rights, seat),
    intro="Only when the commander is lost or cannot be reached. There is no briefing.",
    fields=[
        REASON,
        replace(
            PERSON[0], label="Who assumes it", help="Leave it empty for yourself.", required=False
        ),
    ],
    fixed=lambda commander: {"has_arrived": True},
    button="Assume command",
    is_grave=True,
)
Form(
    "brief",
    "Briefing: {record}",
    calls="command-transfers/brief",
    about=CommandTransfer,
    offered_to=is_party,
    intro="Filled from the board. Add what only the commander knows.",
    fields=[
        Field("briefing", control="texts"),
        Field("waived_because", "Or waive it, because", asked_if="briefing_may_be_waived"),
    ],
    initial=from_the_board,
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
        Field("next_assignment", "What the outgoing commander does now"),
        Field("next_position", "Or appoint them", blank="No position"),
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
    button="Cancel it",
    is_grave=True,
)
