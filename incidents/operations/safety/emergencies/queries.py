from collections.abc import Collection
from uuid import UUID

from django.db.models import Q

from core.access.policy import Viewer
from incidents.base import roles
from incidents.operations.board.board import Board
from incidents.operations.command.complex_parts.models import complex_membership
from incidents.operations.safety.emergencies.models import Emergency


def unacknowledged_by(viewer: Viewer, *, also_in: Collection[UUID] = ()) -> list[Emergency]:
    """Return the active emergencies that the viewer should be alerted to.

    These are at incidents where the viewer is working, or that the viewer is looking at.
    """
    looking_at = Q(incident__in=also_in) & Q(incident__in=viewer.scopes_with(roles.REPORT))
    concerned = Q(incident__in=viewer.scopes_with(roles.RECEIVE_EMERGENCY_ALERTS)) | looking_at
    active = Emergency.objects.current().filter(concerned).exclude(sender=viewer.account)
    unheard = active.exclude(acknowledgements__account=viewer.account)
    return list(unheard.select_related("incident", "check_in", "element").order_by("started_at"))


def yet_to_acknowledge(board: Board, emergency: Emergency) -> list[dict[str, str]]:
    """Return the people who still need to acknowledge an emergency.

    Command, the safety officer and each affected supervisor must acknowledge it. So must the
    leader, if known, of any crew that is in the hazard zone without a supervisor. In a complex, so
    must the complex's safety officer and whoever leads the incident for it.
    """
    affected = board.elements.get(emergency.element_id) if emergency.element_id else None
    people: dict[UUID, str] = {each.person_id: each.name for each in board.commanders}
    if part := complex_membership(board.incident):
        for post in Board(part.complex).staff:
            is_over_it = post.element_id == part.element_id or post.position == "safety_officer"
            if is_over_it and post.is_holder:
                people.setdefault(post.person_id, post.name)
    for appointment in board.staff:
        element = board.elements.get(appointment.element_id) if appointment.element_id else None
        if element and affected:
            is_concerned = affected in element.lineage or element in affected.lineage
        else:
            is_concerned = appointment.post.is_tactical or appointment.position == "safety_officer"
        if is_concerned and appointment.is_holder:
            people.setdefault(appointment.person_id, appointment.name)
    for unit in board.nodes[affected.id if affected else None].all_units:
        is_supervised = unit.element and board.supervisor_over(unit.element)
        if unit.id in board.in_zone and not is_supervised and unit.id != emergency.check_in_id:
            for leader in unit.crew[:1]:
                if leader["person"]:
                    people.setdefault(UUID(leader["person"]), leader["name"])
    acknowledged = {emergency.sender_person_id}
    if not emergency._state.adding:
        acknowledged |= set(emergency.acknowledgements.values_list("person", flat=True))
    return [
        {"person": str(id), "name": name} for id, name in people.items() if id not in acknowledged
    ]
