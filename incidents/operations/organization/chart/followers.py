from agencies.people.models import Person
from agencies.positions.models import Qualification
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows, follows_within, queue_followers
from core.journal.work import pending_events
from core.prepared import fetch
from incidents.base import roles
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, blanks_filled, merge_step
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.channels.actions import identify_channel
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.access import role_of
from incidents.operations.organization.chart.actions import fill_position, stand_down
from incidents.operations.organization.chart.carrying import carry_post
from incidents.operations.organization.chart.elements import add_element
from incidents.operations.organization.chart.models import (
    STAGING,
    Appointment,
    elements_of,
    holder_of,
    staff_of,
)
from incidents.operations.resources.check_ins.crews import has_crew_member, officer_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene


@follows_within(Incident, CheckIn)
def assign_staging_managers(incident: Incident) -> None:
    """Make the first officer to arrive at a staging area its interim manager.

    They hold the position until someone else is appointed or they leave.
    """
    for area in fetch(lambda i: elements_of(i).filter(position=STAGING), incident):
        manager = holder_of(incident, STAGING, area)
        if manager and not manager.is_interim:
            continue
        waiting = list(on_scene(incident).filter(element=area).order_by("status_since"))
        if manager:
            if any(has_crew_member(unit, manager.person) for unit in waiting):
                continue
            stand_down(MACS, manager, f"left {area}")
        officer = next(filter(None, (officer_of(MACS, unit) for unit in waiting)), None)
        if officer and not area.appointments.current().filter(person=officer).exists():
            fill_position(MACS, incident, STAGING, area, officer, is_interim=True)


@follows(CheckIn)
def end_positions_on_release(stay: CheckIn) -> None:
    if stay.status != CheckIn.Status.RELEASED or not stay.checked_in_at:
        return
    # A later edit or amendment must not end the positions that its crew has taken since.
    if ("check_in.released", stay.id) not in {(e.type, e.subject_id) for e in pending_events()}:
        return
    crew_ids = [each["person"] for each in stay.crew if each["person"]]
    held = staff_of(stay.incident).filter(person__in=crew_ids, created_at__lt=stay.updated_at)
    for appointment in held:
        if not any(has_crew_member(unit, appointment.person) for unit in on_scene(stay.incident)):
            stand_down(MACS, appointment, f"{stay} released")


@follows(Qualification)
def recheck_holders(qualification: Qualification) -> None:
    _revisit_positions(agency=qualification.agency_id)


@follows(Person)
def recheck_grade(person: Person) -> None:
    if person.revision > 1:
        _revisit_positions(person=person.id)


def _revisit_positions(**filters: object) -> None:
    for model in (Appointment, Commander):
        for appointment in model.objects.current().filter(**filters).order_by("incident"):
            queue_followers(appointment)


@on_close
def end_organization(actor: Actor, incident: Incident) -> None:
    for appointment in fetch(staff_of, incident):
        stand_down(actor, appointment, "incident closed")
    for element in fetch(elements_of, incident):
        writing.end(actor, element, f"{element} closed with the incident")


@merge_step(Stage.ORGANIZATION)
def carry_organization(merge: Merge) -> None:
    actor, survivor, board = merge.actor, merge.survivor, Board(merge.duplicate)
    for channel in merge.records(Channel):
        merge.counterparts[channel.id] = same_channel = identify_channel(
            actor, survivor, channel.name, purpose=channel.purpose, frequency=channel.frequency
        )
        if same_channel:
            writing.amend(actor, same_channel, blanks_filled(same_channel, channel, "frequency"))
    for element in board.elements.values():
        same = elements_of(survivor).filter(position=element.position)
        same = same.filter(name__folded=element.name) if element.post.repeats else same
        # Two teams of one name are still two teams, and may be of different kinds.
        found = None if element.is_team else same.first()
        is_taken = elements_of(survivor).filter(name__folded=element.name).exists()
        merge.counterparts[element.id] = found or add_element(
            actor,
            survivor,
            element.position,
            f"{element.name[:100]} ({merge.duplicate.number})" if is_taken else element.name,
            parent=merge.counterparts.get(element.parent_id),
            channel=merge.counterparts.get(element.channel_id),
            location=element.location,
            latitude=element.latitude,
            longitude=element.longitude,
            geometry=element.geometry,
            minimum=element.minimum,
        )
        if found:
            writing.amend(actor, found, blanks_filled(found, element, "geometry"))
        if found and found.latitude is None and not found.location:
            place = blanks_filled(found, element, "location", "latitude", "longitude")
            writing.amend(actor, found, place)
    for post in board.staff:
        acts_for_command = roles.CHANGE_COMMAND in role_of(post).rights
        if not post.is_interim and (merge.may_give_command or not acts_for_command):
            carry_post(actor, post, survivor, merge.counterparts.get(post.element_id))
