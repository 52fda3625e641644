from datetime import timedelta
from typing import Any

from django.db.models import Max

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.seats.templates import SeatTemplate, seats_in
from mac.eoc.staffing.access import STAFF_SHIFTS, TAKE_SEAT
from mac.eoc.staffing.models import Eoc

# Someone who is back this soon, as after a wrong tap, keeps their place in the checklist.
SAME_SHIFT_WITHIN = timedelta(hours=2)


@action
def add_seats(*, actor: Actor, eoc: Eoc, template: str = SeatTemplate.ESF) -> Eoc:
    """Add a template's seats, each with its checklist. Those that the EOC has are left alone."""
    actor.authorize(STAFF_SHIFTS, eoc)
    existing = list(EocSeat.current_in(eoc))
    codes, names = {each.code for each in existing}, {each.name.casefold() for each in existing}
    for seat in seats_in(template):
        if seat.code not in codes and seat.name.casefold() not in names:
            _add(actor, EocSeat(eoc=eoc, **vars(seat)))
    return eoc


@action
def add_seat(*, actor: Actor, eoc: Eoc, **details: Any) -> EocSeat:
    """Add one seat."""
    actor.authorize(STAFF_SHIFTS, eoc)
    seat = EocSeat(eoc=eoc, **details)
    _require_own_name(seat, seat.name)
    return _add(actor, seat)


@action
def update_seat(*, actor: Actor, eoc_seat: EocSeat, **changes: Any) -> EocSeat:
    """Change a seat's name, section or checklist."""
    actor.authorize(STAFF_SHIFTS, eoc_seat)
    _require_own_name(eoc_seat, changes.get("name", eoc_seat.name))
    return writing.amend(actor, eoc_seat, changes)


@action
def remove_seat(*, actor: Actor, eoc_seat: EocSeat, reason: str = "") -> EocSeat:
    """Remove a seat, and sign its holder out. Its ICS 214s can still be printed."""
    actor.authorize(STAFF_SHIFTS, eoc_seat)
    for holder in eoc_seat.sign_ins.current():
        end_sign_in(actor, holder, "the seat was removed")
    return writing.end(actor, eoc_seat, f"Seat removed: {eoc_seat}", reason=reason)


@action
def sign_in(
    *,
    actor: Actor,
    eoc_seat: EocSeat,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
) -> SeatSignIn:
    """Sign in to a seat, and relieve whoever has it. Staff can name someone else to sign in."""
    actor.authorize(TAKE_SEAT, eoc_seat)
    writing.ensure_current(eoc_seat)
    if not (person or name):
        person = _own_person(actor)
    if person is None or person.id != actor.person_id:
        actor.authorize(STAFF_SHIFTS, eoc_seat)
    person, now = identify_person(actor, person, name, agency), actor.now()
    sign_ins = eoc_seat.sign_ins.order_by("started_at")
    last = sign_ins.filter(started_at__lte=now).last()
    if last and (last.ended_at is None or last.ended_at > now):
        if last.person_id == person.id:
            return last
        last.ended_at = now
        writing.save(actor, last, "ended", f"{last} signed out of {eoc_seat}: relieved by {person}")
    earlier = sign_ins.filter(person=person, ended_at__range=(now - SAME_SHIFT_WITHIN, now)).last()
    new = SeatSignIn.of(
        person, eoc=eoc_seat.eoc, seat=eoc_seat, duties_done=earlier.duties_done if earlier else []
    )
    # One that waited in an offline queue must not unseat someone who has signed in since.
    if successor := sign_ins.filter(started_at__gt=now).first():
        new.ended_at = successor.started_at
    return writing.start(actor, new, f"{person} signed in to {eoc_seat}")


@action
def sign_out(*, actor: Actor, seat_sign_in: SeatSignIn, reason: str = "") -> SeatSignIn:
    """Sign out of a seat. Staff can sign anyone out. If it has ended already, nothing changes."""
    _authorize_holder(actor, seat_sign_in)
    return seat_sign_in if seat_sign_in.ended_at else end_sign_in(actor, seat_sign_in, reason)


@action
def tick_duty(
    *, actor: Actor, seat_sign_in: SeatSignIn, duty: str, done: bool = True
) -> SeatSignIn:
    """Mark a line of the seat's checklist as done, or as not done."""
    _authorize_holder(actor, seat_sign_in)
    others = [each for each in seat_sign_in.duties_done if each != duty]
    if done == (duty in seat_sign_in.duties_done):
        return seat_sign_in
    if done and duty not in seat_sign_in.seat.checklist:
        raise Invalid(f"This is not on the checklist of {seat_sign_in.seat}.", field="duty")
    seat_sign_in.duties_done = [*others, duty] if done else others
    return writing.save(actor, seat_sign_in, "ticked", f"{'Done' if done else 'Not done'}: {duty}")


def end_sign_in(actor: Actor, holder: SeatSignIn, reason: str) -> SeatSignIn:
    summary = f"{holder} signed out of {holder.seat}"
    return writing.end(actor.no_earlier_than(holder.started_at), holder, summary, reason=reason)


def _add(actor: Actor, seat: EocSeat) -> EocSeat:
    seat.position = seat.eoc.seats.aggregate(last=Max("position", default=0))["last"] + 1
    return writing.start(actor, seat, f"Seat added: {seat}")


def _require_own_name(seat: EocSeat, name: str) -> None:
    others = EocSeat.current_in(seat.eoc).exclude(pk=seat.pk)
    if not seat.ended_at and others.filter(name__folded=name).exists():
        raise Conflict(
            f"There is already a seat named {name}.",
            code="already_exists",
            field="name",
            next_step="For a second person in the same job, add a number or “deputy” to the name.",
        )


def _own_person(actor: Actor) -> Person:
    if actor.responsible_person_id is None:
        raise Invalid(
            "Your account is not on any agency's roster.",
            code="required",
            field="person",
            next_step="Join an agency, or name the person who is taking the seat.",
        )
    return Person.with_id(actor.responsible_person_id)


def _authorize_holder(actor: Actor, holder: SeatSignIn) -> None:
    actor.authorize(TAKE_SEAT if holder.person_id == actor.person_id else STAFF_SHIFTS, holder)
