"""The commanders and staff whom a PAR counts by name, because no check-in covers them."""

from collections.abc import Iterator

from agencies.people.models import Posting
from incidents.operations.board.board import Board
from incidents.operations.command.complex_parts.models import complex_membership, parts_of
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import PostHolder, RollCall


def post_holders_in(roll_call: RollCall) -> list[PostHolder]:
    """Bring a PAR's list up to date. Losing a post does not take anyone off it."""
    board = Board(roll_call.incident)
    parts = [Board(each.incident) for each in parts_of(roll_call.incident)]
    holders = {each["person"]: each for each in roll_call.post_holders}
    counted_in_parts = {post.person_id for part in parts for post, _ in _staff_at(part)}
    # A unit that answered and was then released has still answered for its crew.
    released = CheckIn.objects.filter(
        id__in=roll_call.answers.values("check_in"), released_at__isnull=False
    )
    units = [*board.on_scene, *released, *(unit for part in parts for unit in part.on_scene)]
    aboard = {member["person"] for unit in units for member in unit.crew}
    for post, title in [*_commanders_at(board), *_staff_at(board)]:
        if post.person_id in counted_in_parts:
            continue
        person = str(post.person_id)
        if person in aboard or any(has_crew_member(unit, post.person) for unit in units):
            aboard.add(person)
        new = PostHolder(person=person, name="", post=title, answered_by="", answered_at=None)
        holders[person] = holders.get(person, new) | {"name": post.name}
    return [
        each for each in holders.values() if each["answered_at"] or each["person"] not in aboard
    ]


def _commanders_at(board: Board) -> Iterator[tuple[Posting, str]]:
    """A complex's commanders count at one of its incidents only if they lead it themselves."""
    if part := complex_membership(board.incident):
        whole = Board(part.complex)
        if whole.open_roll_call or any(each.element_id == part.element_id for each in whole.staff):
            return
    for commander in board.commanders:
        yield commander, "Incident commander"


def _staff_at(board: Board) -> Iterator[tuple[Posting, str]]:
    """Yield an incident's own staff, and those who lead it for its complex."""
    part = complex_membership(board.incident)
    leaders = Board(part.complex).staff if part else []
    for post in [*(e for e in leaders if part and e.element_id == part.element_id), *board.staff]:
        yield post, post.full_title
