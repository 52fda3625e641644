"""Moving a delegation of authority, and the team that works under it, to where command is."""

from agencies.positions.catalog import COMMANDER, Level
from areacommand.delegations.models import Delegation
from areacommand.mobilization.models import Mobilization
from areacommand.mobilization.succession import deputies_of, seat_of
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.problems import Conflict
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.models import UNDER_WAY
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.actions import stand_down
from incidents.operations.organization.chart.carrying import carry_post, make_deputy_commander
from incidents.operations.organization.chart.models import Appointment, staff_of
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.check_ins.releasing import release_check_in
from incidents.operations.safety.accountability.guards import ensure_accounted_for


def can_move(delegation: Delegation, destination: Incident) -> bool:
    """An agency has one delegation at an incident, and only the agency can combine two."""
    return not Delegation.current_in(destination).filter(agency=delegation.agency_id).exists()


def move_delegation(delegation: Delegation, origin: Incident, destination: Incident) -> None:
    lock(origin, destination)
    # The origin's own warnings and grants must let go of it.
    queue_followers(delegation)
    delegation.scope_id = destination.id
    delegation.signed_for = delegation.signed_for or origin
    writing.save(MACS, delegation, "moved", f"{delegation} now applies to {destination}")
    for mobilization in Mobilization.objects.current().filter(delegation=delegation):
        had_command, mobilization.incident = mobilization.takes_command, destination
        # The team of an incident that joins a complex serves under the complex's commanders.
        mobilization.takes_command = seat_of(mobilization) is not None
        writing.save(MACS, mobilization, "moved", f"{mobilization} is now at {destination}")
        move_members(mobilization, origin)
        seats = Commander.objects.filter(incident=origin, person__in=mobilization.people)
        if had_command and (last := seats.order_by("created_at").last()):
            make_deputy_commander(MACS, destination, last.person)


def move_members(mobilization: Mobilization, origin: Incident) -> None:
    """Bring a team's staff to where it now is. Anyone who is working in the field stays there."""
    destination, people = mobilization.incident, mobilization.person_ids
    if mobilization.takes_command:
        people |= {each.person_id for each in deputies_of(mobilization, origin)}
    posts = staff_of(origin).filter(person__in=people)
    why = f"{mobilization} moved with command"
    for post in filter(_is_overhead, posts):
        stand_down(MACS, post, why)
        if post.position == COMMANDER and post.capacity == Appointment.Capacity.DEPUTY:
            make_deputy_commander(MACS, destination, post.person)
        else:
            carry_post(MACS, post, destination)
    for stay in on_scene(origin).filter(person__in=people, element=None, task=""):
        if not posts.filter(person=stay.person).exists() and _is_free_to_move(stay):
            release_check_in(MACS, stay, why)
            check_in(actor=MACS, incident=destination, person=stay.person, continues=stay)


def _is_overhead(post: Appointment) -> bool:
    """Whether the position serves the whole of a command, and not one part of its ground."""
    position = post.post
    return not position.repeats and (position.level == Level.SECTION or not position.is_tactical)


def _is_free_to_move(stay: CheckIn) -> bool:
    try:
        ensure_accounted_for(stay)
    except Conflict:
        return False
    return not stay.demobilizations.filter(UNDER_WAY).exists()
