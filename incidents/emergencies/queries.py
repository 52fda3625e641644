from uuid import UUID

from incidents.board.board import Board
from incidents.emergencies.models import Emergency


def yet_to_acknowledge(board: Board, emergency: Emergency) -> list[dict[str, str]]:
    """Command, the safety officer, and each supervisor of the part that it affects."""
    affected = board.elements.get(emergency.element_id) if emergency.element_id else None
    people: dict[UUID, str] = {each.person_id: each.name for each in board.commanders}
    for post in board.staff:
        element = board.elements.get(post.element_id) if post.element_id else None
        if element and affected:
            is_concerned = affected in element.lineage or element in affected.lineage
        else:
            is_concerned = post.post.is_tactical or post.position == "safety_officer"
        if is_concerned and post.is_holder:
            people.setdefault(post.person_id, post.name)
    heard = {emergency.sender_person_id}
    if not emergency._state.adding:
        heard |= set(emergency.acknowledgements.values_list("person", flat=True))
    return [{"person": str(id), "name": name} for id, name in people.items() if id not in heard]
