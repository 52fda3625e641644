"""Carries work days, rest and crew from one check-in to the next, whichever route joins them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from uuid import UUID

from django.db.models import QuerySet

from core.folding import fold_text
from core.prepared import fetch
from incidents.base.incident.commitments import competing_natures
from incidents.operations.resources.check_ins.crews import crew_at_other_incidents
from incidents.operations.resources.check_ins.models import FULL_REST, CheckIn, CrewEntry

# A unit that turns up again this soon has had no time to go home and change crews.
TURNAROUND = timedelta(hours=1)
LONGEST_JOURNEY = timedelta(days=2)


def continue_assignment(unit: CheckIn, named: list[CrewEntry] | None, at: datetime) -> None:
    """Fill in a new check-in from its people's last one, unless they have been off duty since.

    `named` is the crew that was given with the new check-in, if any.
    """
    recent = fetch(
        _released_between,
        unit.agency_id,
        competing_natures(unit.incident),
        at - LONGEST_JOURNEY,
        at,
    )
    same = (e for e in recent if (e.resource_id, e.person_id) == (unit.resource_id, unit.person_id))
    own = next(same, None)
    if own and _is_still_out(own, at) and not _has_new_crew(unit, own, named, at):
        carry_over(unit, own)
        return
    people = {each["person"] for each in named or unit.crew if each["person"]}
    for stay in recent:
        aboard = people & {each["person"] for each in stay.crew}
        people -= aboard
        # A crew must stop when the first of its people does.
        last, limit = stay.last_work_at, unit.works_until
        if aboard and last and (limit is None or last < limit) and _is_still_out(stay, at):
            _carry_clocks(unit, stay)


def carry_over(unit: CheckIn, previous: CheckIn) -> None:
    """Make a new check-in continue the same unit's previous one."""
    for field in ("kind", "type", "personnel", "contact"):
        setattr(unit, field, getattr(previous, field))
    if previous.resource_id and previous.crew:
        away = crew_at_other_incidents(unit.agency, unit.incident)
        unit.crew = [each for each in previous.crew if each["person"] not in away]
        if gone := len(previous.crew) - len(unit.crew):
            unit.personnel = max((unit.personnel or 0) - gone, 0) or None
    if previous.incident.is_exercise == unit.incident.is_exercise:
        _carry_clocks(unit, previous)


def _carry_clocks(unit: CheckIn, previous: CheckIn) -> None:
    """Travel counts as work, so a crew that left while working is still working."""
    unit.works_until = previous.last_work_at or unit.works_until
    unit.working_since, unit.rested_at = previous.working_since, previous.rested_at


def _released_between(
    agency_id: UUID, natures: Sequence[str], start: datetime, end: datetime
) -> QuerySet[CheckIn]:
    stays = CheckIn.objects.filter(agency=agency_id, incident__nature__in=natures)
    return stays.filter(released_at__range=(start, end)).order_by("-released_at")


def _is_still_out(stay: CheckIn, at: datetime) -> bool:
    """Local units rarely report that they are home, so a long enough break counts as going home."""
    if stay.status != CheckIn.Status.RELEASED:
        return stay.status == CheckIn.Status.TRAVELLING
    assert stay.released_at
    worked = stay.released_at - (stay.checked_in_at or stay.released_at)
    return at - stay.released_at <= min(max(worked, TURNAROUND), FULL_REST)


def _has_new_crew(
    unit: CheckIn, previous: CheckIn, named: list[CrewEntry] | None, at: datetime
) -> bool:
    assert previous.released_at
    could_change = previous.status == CheckIn.Status.RELEASED and (
        at - previous.released_at > TURNAROUND
    )
    crew = named or (unit.crew if could_change else [])
    now, before = ({fold_text(each["name"]) for each in one} for one in (crew, previous.crew))
    return bool(now and before) and now.isdisjoint(before)
