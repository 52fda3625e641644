from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.board.board import Board
from incidents.operations.organization.chart.elements import add_element, move_element
from incidents.operations.organization.chart.models import Element
from incidents.operations.organization.chart.span_of_control import Regrouping, propose_regroupings


@action
def regroup(*, actor: Actor, incident: Incident, element: Element | None = None) -> Incident:
    """Apply the regrouping that `span_of_control` proposes for an element, or for command.

    If there is no such warning, empty elements count too, so a chart can be arranged in advance.
    """
    actor.authorize(roles.DIRECT, incident)
    require_open(incident)
    board = Board(incident)
    if element:
        ensure_same_incident(element, incident, field="element")
    node = board.nodes.get(element.id if element else None)
    proposals = node and (
        propose_regroupings(board, node) or propose_regroupings(board, node, include_empty=True)
    )
    if not proposals:
        raise Conflict("There is no proposed regrouping to apply.", code="nothing_to_regroup")
    for proposal in proposals:
        _apply(actor, incident, element, proposal)
    return incident


def _apply(
    actor: Actor, incident: Incident, overloaded: Element | None, proposal: Regrouping
) -> None:
    parent = overloaded.parent if overloaded and proposal.is_beside else overloaded
    added = add_element(actor, incident, proposal.position, parent=parent)
    for member in proposal.members:
        member.refresh_from_db()
        if not isinstance(member, Element):
            # Only the unit's supervisor changes. It keeps its status and its order.
            member.element = added
            writing.save(actor, member, "moved", f"{member} is now in {added}")
        elif member.parent_id != added.id:
            move_element(actor, member, added)
