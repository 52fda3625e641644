"""A board's grants are derived from its owner's, so they follow a restriction or a departure."""

from collections.abc import Iterator

from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access, inherit_access_from
from core.access.policy import grants_in
from core.access.roles import (
    ACKNOWLEDGE,
    ADMINISTRATORS,
    MANAGE,
    RECORD_FOR_OTHERS,
    ROLES,
    person_holder,
    role,
    whole_holder,
)
from core.prepared import fetch
from incidents.base import roles
from incidents.base.incident.models import Incident
from mac.eoc.boards.models import MANAGE_BOARD, PUBLISH_ROWS, SHARE_BOARD, UPDATE_BOARD, StatusBoard
from mac.eoc.staffing.models import Eoc, EocMember

Circle = StatusBoard.Circle

READER = role("board_reader")
UPDATER = role("board_updater", UPDATE_BOARD)
STAFF = role("board_staff", SHARE_BOARD, RECORD_FOR_OTHERS, extends=UPDATER)
PUBLISHER = role("board_publisher", PUBLISH_ROWS)
MANAGER = role("board_manager", MANAGE_BOARD, PUBLISH_ROWS, extends=STAFF)

inherit_access_from(Eoc, lambda eoc: eoc.boards.order_by("id"))
inherit_access_from(
    Incident,
    lambda it: fetch(lambda pk: StatusBoard.objects.filter(incident=pk), it.id),
)


def right_to_add_boards(owner: Eoc | Incident) -> str:
    return MANAGE if isinstance(owner, Eoc) else roles.EDIT


@grants_access(StatusBoard, following=[StatusBoard])
def people_of_the_owner(board: StatusBoard) -> Access:
    owner = board.owner
    manage = right_to_add_boards(owner)
    for holder, name in grants_in([owner.id])[owner.id]:
        rights = ROLES[name].rights
        if manage in rights:
            yield RoleGrant(holder, MANAGER)
        elif ACKNOWLEDGE in rights:
            yield from _staff_grants(board, holder)
        elif board.updaters == Circle.EVERYONE and (board.eoc_id or roles.LOG in rights):
            yield RoleGrant(holder, UPDATER)
        elif board.readers == Circle.EVERYONE:
            yield RoleGrant(holder, READER)
    if isinstance(owner, Incident):
        yield BadgeGrant(whole_holder(owner.id), "part")
    else:
        yield RoleGrant(ADMINISTRATORS, MANAGER)
        # The PIO and the liaison officer are only visitors in the EOC itself.
        officers = [EocMember.Role.PIO, EocMember.Role.LIAISON_OFFICER]
        for member in owner.members.current().filter(role__in=officers):
            holder = person_holder(member.person_id)
            yield from _staff_grants(board, holder)
            if member.role == EocMember.Role.PIO and board.readers != Circle.MANAGERS:
                yield RoleGrant(holder, PUBLISHER)


def _staff_grants(board: StatusBoard, holder: str) -> Iterator[RoleGrant]:
    if board.updaters != Circle.MANAGERS:
        yield RoleGrant(holder, STAFF)
    elif board.readers != Circle.MANAGERS:
        yield RoleGrant(holder, READER)
