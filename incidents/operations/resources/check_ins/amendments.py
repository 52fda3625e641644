"""Amending a check-in: its times, which unit it was, and whether it was really released."""

from django.db.models import QuerySet
from django.utils import timezone

from agencies.directory.api import NamesAgency
from agencies.directory.models import Agency
from agencies.inventory.actions import note_real_use
from agencies.people.models import Person
from core.access.actor import MACS
from core.accounts.models import Account
from core.corrections.amendable import Amendable, Amendment
from core.corrections.amending import after_amending, require_any
from core.corrections.renaming import Renaming, copies_name, on_rename
from core.corrections.strike_terms import May
from core.journal import writing
from core.journal.locks import lock
from core.problems import Conflict
from core.records import VIEW
from core.times import local_text
from incidents.base import roles
from incidents.base.incident.amendments import switches_exercise
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.api import IDENTITY
from incidents.operations.resources.check_ins.mistaken_identity import (
    correct_identity,
    is_made_up_by,
)
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.rules import (
    ensure_crew_is_available,
    require_not_checked_in,
)
from incidents.operations.resources.check_ins.undoing import undo_release

TIMES = ["ordered_at", "checked_in_at", "released_at"]


def may_correct_check_in(may: May, unit: CheckIn) -> bool:
    """After closing, the whole lead agency can check units in, but must not change what is owed."""
    if may(roles.RECORD_COSTS, unit) or may(roles.CORRECT, unit):
        return True
    return may(roles.CHECK_IN, unit) and unit.incident.is_open


def may_amend_check_in(may: May, account: Account, unit: CheckIn) -> bool:
    if may_correct_check_in(may, unit):
        return True
    is_own = may(roles.CHECK_IN_OWN_UNITS, unit) and may(VIEW, Agency(id=unit.agency_id))
    return is_own and unit.incident.is_open


def check_check_in(amendment: Amendment[CheckIn]) -> None:
    unit, before = amendment.record, amendment.before
    if amendment.changes("released_at"):
        require_any(amendment, roles.RELEASE_RESOURCES, roles.RECORD_COSTS, roles.CORRECT)
    if amendment.given.keys() & set(IDENTITY):
        correct_identity(amendment)
    if before.released_at and not unit.released_at:
        undo_release(amendment)
    if amendment.changes("leader") and "crew" not in amendment.given:
        _drop_mistyped_leader(unit, before)
    _follow_times(unit, before)
    if amendment.changes("resource", "person", *TIMES):
        _require_in_one_place(amendment)


Amendable(
    CheckIn,
    by=[roles.RECORD_COSTS, roles.CORRECT],
    also_by=may_amend_check_in,
    fields=IDENTITY,
    times=TIMES,
    undoes=["released_at"],
    takes=NamesAgency,
    check=check_check_in,
)

copies_name(CheckIn, "resource")
copies_name(CheckIn, "person")


def _drop_mistyped_leader(unit: CheckIn, before: CheckIn) -> None:
    """An edit keeps the former leader on the crew, where a PAR would look for them."""
    is_longer = len(unit.crew) > len(before.crew)
    if before.leader and is_longer and unit.crew[1:] == before.crew and not unit.crew[1]["person"]:
        unit.crew = [unit.crew[0], *before.crew[1:]]


def _follow_times(unit: CheckIn, before: CheckIn) -> None:
    """Move the clocks that started at a corrected time."""
    moved = {getattr(before, name): getattr(unit, name) for name in TIMES if getattr(unit, name)}
    if since := moved.get(unit.status_since, unit.status_since):
        unit.status_since = max(since, unit.released_at or unit.checked_in_at or since)
    # Work that began at an earlier incident is not affected.
    if unit.working_since and before.checked_in_at and unit.working_since >= before.checked_in_at:
        since = moved.get(unit.working_since, unit.working_since)
        unit.working_since = max(since, unit.checked_in_at or since)


def _require_in_one_place(amendment: Amendment[CheckIn]) -> None:
    unit, before, actor = amendment.record, amendment.before, amendment.actor
    is_another = amendment.changes("resource", "person")
    if not unit.released_at and (is_another or before.released_at):
        require_not_checked_in(actor, unit.resource or unit.person, incident=unit.incident)
        ensure_crew_is_available(actor, unit)
    # An overlap that was already there must not block a correction that reduces it.
    known = [] if is_another else list(_overlapping(before))
    other = next((each for each in _overlapping(unit) if each not in known), None)
    if other is None:
        return
    where = "another incident"
    if other.checked_in_at and actor.may_see(other):
        where = f"{other.incident} from {local_text(other.checked_in_at, unit.incident.time_zone)}"
    raise Conflict(
        f"{unit} was checked in at {where}, and cannot have been in two places.",
        code="already_checked_in",
        field=next((name for name in TIMES if amendment.changes(name)), "name"),
        next_step="Check the times. If that check-in is wrong, correct it first.",
    )


def _overlapping(unit: CheckIn) -> QuerySet[CheckIn]:
    if not unit.checked_in_at:
        return CheckIn.objects.none()
    stays = CheckIn.objects.filter(
        competing_with(unit.incident), resource=unit.resource_id, person=unit.person_id
    )
    begun = stays.filter(checked_in_at__lt=unit.released_at or timezone.now())
    return begun.exclude(released_at__lte=unit.checked_in_at).exclude(pk=unit.pk)


@after_amending(CheckIn)
def correct_carried_days(amendment: Amendment[CheckIn]) -> None:
    """The unit's later check-ins took their work days and hours from this one."""
    unit, before = amendment.record, amendment.before
    if not unit.released_at or amendment.changes("resource", "person"):
        return
    people = {each["person"] for each in unit.crew if each["person"]}
    later = CheckIn.objects.filter(agency=unit.agency_id, created_at__gt=unit.created_at)
    for field, old, new in [
        ("works_until", before.last_work_at, unit.last_work_at),
        ("working_since", before.working_since, unit.working_since),
    ]:
        for stay in later.filter(**{field: old}) if old and old != new else ():
            is_same = (stay.resource_id, stay.person_id) == (unit.resource_id, unit.person_id)
            if is_same or people & {each["person"] for each in stay.crew}:
                lock(stay)
                writing.amend(MACS, stay, {field: new})


@on_rename(Person)
def rename_in_crews(renaming: Renaming[Person]) -> None:
    person_id = str(renaming.record.id)
    of_agency = CheckIn.objects.filter(agency=renaming.record.agency_id)
    for unit in renaming.among(of_agency.filter(crew__icontains=person_id)):
        crew = [
            each | {"name": renaming.new} if each["person"] == person_id else each
            for each in unit.crew
        ]
        writing.amend(MACS, unit, {"crew": crew, "leader": unit.leader and crew[0]["name"]})


@after_amending(Incident)
def switch_units(amendment: Amendment[Incident]) -> None:
    """A unit that an exercise made up is never sent to a real incident, and a real one is."""
    incident, actor = amendment.record, amendment.actor
    if not switches_exercise(amendment):
        return
    for unit in CheckIn.objects.filter(incident=incident).exclude(resource=None):
        assert unit.resource
        if unit.is_on_scene:
            ensure_crew_is_available(actor, unit)
        if not incident.is_exercise:
            note_real_use(actor, unit.resource)
        elif is_made_up_by(unit):
            lock(unit.resource)
            writing.amend(actor, unit.resource, {"is_exercise_only": True})
