from agencies.people.models import Person
from core.access.actor import MACS
from core.corrections.dependents import struck_with, used_outside_keys
from core.corrections.strike_terms import May, not_strikable, strikable
from core.corrections.striking import Strike, ending
from core.journal import writing
from core.journal.locks import lock
from incidents.base import oversight, roles
from incidents.base.incident.substance import is_substance
from incidents.operations.liaison.striking import strike_agency_brought_by
from incidents.operations.resources.callouts.actions import end_call_out
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer
from incidents.operations.resources.check_ins.amendments import may_correct_check_in
from incidents.operations.resources.check_ins.mistaken_identity import strike_made_up_unit
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.releasing import ALL_AGREE, release
from incidents.operations.resources.orders.actions import cancel_order
from incidents.operations.resources.orders.models import Order


def _may_strike_check_in(may: May, unit: CheckIn) -> bool:
    """Until a unit is released, striking it releases it. Afterward it only corrects the record."""
    if not unit.released_at:
        return may(roles.RELEASE_RESOURCES, unit) or may(roles.CLOSE, unit)
    return may_correct_check_in(may, unit)


def _release(strike: Strike, unit: CheckIn) -> None:
    if not unit.released_at:
        oversight.require_approval(
            strike.actor, oversight.OverseenAction.RELEASE_RESOURCES, unit.incident, unit
        )
        # The entry's author needs no right to release it. Every other guard of a release applies.
        release(actor=strike.actor.as_system(), check_in=unit, reason=strike.reason, **ALL_AGREE)


def _undo_effects(strike: Strike, unit: CheckIn) -> None:
    strike_made_up_unit(strike, unit)
    strike_agency_brought_by(strike, unit)
    if unit.checked_in_at:
        _restart_carried_clocks(unit)


def _restart_carried_clocks(struck: CheckIn) -> None:
    """The unit's later check-ins stop counting the days and hours that they took from this one."""
    later = CheckIn.objects.filter(
        resource=struck.resource_id,
        person=struck.person_id,
        created_at__gt=struck.created_at,
        works_until=struck.last_work_at,
    )
    for unit in later.order_by("created_at"):
        lock(unit)
        # A last work day that was stated, and not counted from the arrival, still holds.
        changes = {"works_until": struck.works_until}
        if unit.working_since and unit.working_since == struck.working_since:
            changes |= {"working_since": unit.checked_in_at, "rested_at": None}
        writing.amend(MACS, unit, changes)


def _cancel(strike: Strike, order: Order) -> None:
    if not order.ended_at:
        cancel_order(actor=strike.actor, order=order, reason=strike.reason)


def _restore_last_place(strike: Strike, order: Order) -> None:
    unit = CheckIn.with_id(order.check_in_id)
    latest = unit.orders.order_by("sent_at").last()
    if unit.place == order.place:
        writing.amend(strike.actor, unit, {"place": latest.place if latest else ""})


strikable(
    CheckIn,
    by=_may_strike_check_in,
    or_author=roles.CHECK_IN_OWN_UNITS,
    first=_release,
    then=_undo_effects,
)
strikable(
    Order,
    by=(roles.DIRECT, roles.CORRECT),
    or_author=roles.SUPERVISE,
    first=_cancel,
    then=_restore_last_place,
)
strikable(CallOut, by=(roles.CHANGE_COMMAND, roles.CORRECT), first=ending(end_call_out))

struck_with("check_in", Order)
struck_with("call_out", CallOutAnswer)
used_outside_keys(Person, lambda person: CheckIn.objects.filter(crew__icontains=str(person.id)))

not_strikable(CallOutAnswer, because="It is part of its call-out. Answer again.")

is_substance(CheckIn, checked_in_at__isnull=False)
