"""Tracking missing people, from the first report until they are found."""

from collections import Counter
from collections.abc import Sequence

from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.work import action
from core.search import best_matches
from incidents.base import roles
from incidents.operations.organization.chart.models import supervises
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import MIN_CREW_SIZE, MissingPerson

UNNAMED = "Someone not named"


@action
def report_found(*, actor: Actor, missing_person: MissingPerson, reason: str = "") -> MissingPerson:
    """Record that a missing person has been found.

    Their crew, their supervisor, or anyone with permission to start a PAR can record this.
    """
    person, unit = missing_person, missing_person.check_in
    actor.authorize(roles.REPORT, person)
    own_person = actor.account and actor.account.person
    is_crew_or_supervisor = own_person and (
        has_crew_member(unit, own_person) or supervises(own_person.id, unit.element)
    )
    if not (is_crew_or_supervisor or actor.may(roles.ACCOUNT_FOR_CREWS, person)):
        raise missing_right_error(roles.ACCOUNT_FOR_CREWS)
    if person.ended_at:
        return person
    # The time is not adjusted here. A time before the person went missing is rejected, because that
    # sighting does not show that they have been found.
    return writing.end(actor, person, f"FOUND: {person}", reason=reason)


def missing_names(unit: CheckIn, names: Sequence[str], present: int | None) -> list[str]:
    roster = {each["name"].casefold(): each["name"] for each in unit.crew}
    for name in names:
        if len(alike := best_matches(set(roster.values()), name)) == 1:
            roster[name.casefold()] = alike[0]
    on_roster = dict.fromkeys(
        roster[name.casefold()] for name in names if name.casefold() in roster
    )
    # A name that is not on the crew list still counts, and "Unknown" twice means two people.
    missing = [*on_roster, *(name for name in names if name.casefold() not in roster)]
    if present is None:
        return missing
    expected = unit.headcount or (0 if present else MIN_CREW_SIZE)
    return missing + [UNNAMED] * (expected - present - len(missing))


def record_missing(actor: Actor, unit: CheckIn, names: Sequence[str], assignment: str = "") -> None:
    """Record the missing people, without duplicating anyone who is already listed as missing."""
    known = Counter(each.name.casefold() for each in unit.missing_persons.current())
    for name in names:
        known[name.casefold()] -= 1
        if known[name.casefold()] < 0:
            person = MissingPerson(
                incident=unit.incident,
                check_in=unit,
                name=name,
                assignment=assignment or _last_assignment(unit),
                reported_by=actor.responsible_name,
            )
            writing.start(actor, person, f"MISSING: {person}")


def _last_assignment(unit: CheckIn) -> str:
    entry = unit.zone_entries.order_by("started_at").last()
    if entry is None or entry.place == unit.place:
        return unit.assignment
    has_moved_on = entry.ended_at and unit.orders.filter(sent_at__gt=entry.started_at).exists()
    return ", ".join(filter(None, [unit.assignment, "" if has_moved_on else entry.place]))
