from django.db.models import Q

from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal.locks import lock_name
from core.problems import Conflict, Forbidden, Problem
from core.records import Record
from core.rules.advisories import Due, Finding, Findings
from core.rules.catalog import refusal
from core.times import local_text
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory, board_clock
from incidents.operations.command.commanders.models import Command
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.resources.check_ins.crews import crew_at_other_incidents
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import current_check_in


@refusal(
    "A resource or a person can be checked in at only one place, in one incident. A check-in "
    "at an exercise counts only among exercises. A representative can cover several incidents.",
    code="already_checked_in",
)
def require_not_checked_in(
    actor: Actor,
    arriving: Resource | Person | None,
    *,
    aboard: CheckIn | None = None,
    incident: Incident | None = None,
    as_representative: bool = False,
) -> Problem | None:
    if arriving is None:
        return None
    # Each incident has its own lock, so the arriving resource or person needs a separate lock.
    lock_name(f"arrival of {arriving.ref}")
    field = arriving.subject_kind
    existing: CheckIn | Representative | None
    existing = aboard or (
        current_check_in(None, arriving, incident)
        if isinstance(arriving, Person)
        else current_check_in(arriving, None, incident)
    )
    if existing is None and isinstance(arriving, Person):
        where = Q(incident=incident) if as_representative else competing_with(incident)
        existing = Representative.objects.filter(
            where, person=arriving, checked_out_at=None
        ).first()
    if existing is None:
        return None
    if not actor.may_see(existing):
        return Conflict(
            f"{arriving} is checked in at another incident.",
            field=field,
            next_step=f"Ask {arriving.agency} to recall it, or to have it moved here.",
        )
    if aboard and aboard.resource_id:
        return Conflict(
            f"{arriving} is with {aboard} at {aboard.incident}.",
            field="crew",
            next_step="Leave them out, or have them removed from that crew.",
        )
    place = f", at {existing.location}" if existing.location else ""
    return Conflict(
        f"{arriving} is already {'checked in at' if existing.checked_in_at else 'ordered to'} "
        f"{existing.incident}{place}.",
        field=field,
        next_step="Move it here."
        if isinstance(existing, CheckIn)
        else "Check them out there first.",
        about=str(existing.ref),
    )


def ensure_crew_is_available(actor: Actor, stay: CheckIn) -> None:
    known = [each["person"] for each in stay.crew if each["person"]]
    away = crew_at_other_incidents(stay.agency, stay.incident) if known else {}
    for person_id in away.keys() & set(known):
        aboard = CheckIn.objects.get(pk=away[person_id])
        require_not_checked_in(actor, Person.objects.get(pk=str(person_id)), aboard=aboard)


@refusal(
    "An order or assignment must go to an available resource, unless it is marked as a "
    "reassignment.",
    code="resource_unavailable",
)
def require_available(unit: CheckIn, *, reassign: bool) -> Problem | None:
    if reassign or unit.status == CheckIn.Status.AVAILABLE:
        return None
    doing = f": {unit.out_for or unit.assignment}" if unit.out_for or unit.assignment else ""
    return Conflict(
        f"{unit} is {unit.get_status_display().lower()}{doing}.",
        field="reassign",
        next_step="Choose another unit, or mark this as a reassignment.",
    )


@refusal(
    "Only command can release a resource. A profile can also require agreement from its "
    "supervisor, and from a mutual-aid crew's own senior officer.",
    code="release_not_authorised",
)
def require_release_authorized(
    actor: Actor, unit: CheckIn, supervisor_agrees: bool, senior_officer_agrees: bool
) -> Problem | None:
    if not actor.may(roles.RELEASE_RESOURCES, unit):
        return Forbidden(
            f"Only the command of {unit.incident} can release {unit}.",
            next_step="Ask command or its dispatcher.",
        )
    if not unit.is_on_scene:
        return None
    board, next_step = Board(unit.incident), "Ask them, then record that they agree."
    if board.profile.release_needs_supervisor and not supervisor_agrees and unit.element:
        supervisor = board.supervisor_over(board.elements[unit.element.id])
        if supervisor and supervisor.person_id != actor.responsible_person_id:
            detail = f"{supervisor}, who supervises {unit}, must agree."
            return Conflict(detail, field="supervisor_agrees", next_step=next_step)
    needs_senior = board.profile.release_needs_senior_officer and not senior_officer_agrees
    if needs_senior and board.is_mutual_aid(unit):
        detail = f"The senior officer of {unit.agency} must agree to the release of {unit}."
        return Conflict(detail, field="senior_officer_agrees", next_step=next_step)
    return None


@refusal(
    "Area command and EOC staff cannot make tactical assignments.",
    code="tactics_belong_to_incident",
)
def require_tactical_authority(actor: Actor, record: Record) -> Problem | None:
    if actor.may(roles.SUPERVISE, record) or not actor.may(roles.OVERSEE, record):
        return None
    return Forbidden(
        "Only the incident's own command can make tactical decisions.",
        next_step="Set priorities, or talk to the incident commander.",
    )


@board_advisory(
    "Mutual aid has been ordered before all of the agency's own alarms have been struck.",
    CheckIn,
    Command,
    Participation,
    code="alarms_before_mutual_aid",
)
def alarms_before_mutual_aid(board: Board) -> Findings:
    own = board.profile.own_alarms
    if not own or board.incident.alarm >= own or board.is_routine:
        return
    if aid := [unit for unit in board.units if unit.ordered_at and board.is_mutual_aid(unit)]:
        message = (
            f"Mutual aid ({listed(aid, 3)}) has been ordered, but alarm {own} has not been struck."
        )
        yield Finding(board.incident, message)


@board_clock(
    "A resource that was ordered has not arrived by the time that it was expected.",
    CheckIn,
    code="arrival_overdue",
)
def arrival_overdue(board: Board) -> Findings:
    for unit in board.units:
        if unit.expected_at and not unit.checked_in_at:
            expected = local_text(unit.expected_at, board.incident.time_zone)
            due = Due(unit.expected_at, f"{unit} is due to arrive")
            yield Finding(unit, f"{unit} was due to arrive at {expected}.", due)
