from django.db.models import Q

from agencies.directory.models import Agency
from agencies.directory.queries import agencies_with_authority
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from core.prepared import fetch
from incidents.base.closing import on_close
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, blanks_filled, merge_step, on_merge
from incidents.operations.liaison.participation.actions import (
    check_out_representative,
    mark_expected,
    mark_present,
    release_participation,
)
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import (
    active_participations,
    representatives_at,
)
from incidents.operations.liaison.participation.serializers import CONTACT_FIELDS

Role, Status = Participation.Role, Participation.Status


@follows_within(Incident, Incident)
def involve_agencies_with_jurisdiction(incident: Incident) -> None:
    """Update an agency's participation when it gains or loses jurisdiction.

    Nothing changes at other times, so that command's own decisions are not overwritten.
    """
    participations = fetch(lambda i: Participation.objects.filter(incident=i), incident)
    known = {each.agency_id: each for each in participations}
    responsible = {incident.agency_id} if incident.agency_id else set()
    if incident.is_open:
        responsible |= agencies_with_authority(stored_jurisdictions(incident), incident.discipline)
        for participation in known.values():
            if participation.has_jurisdiction and participation.agency_id not in responsible:
                _lose_jurisdiction(participation)
    for agency_id in sorted(responsible):
        participation = known.get(agency_id) or Participation(
            incident=incident, agency=Agency.with_id(agency_id)
        )
        must_restore_lead = agency_id == incident.agency_id and (
            participation.status == Status.RELEASED or participation.role != Role.JURISDICTIONAL
        )
        if not participation.has_jurisdiction or must_restore_lead:
            _gain_jurisdiction(participation)


def _gain_jurisdiction(participation: Participation) -> None:
    participation.has_jurisdiction, participation.role = True, Role.JURISDICTIONAL
    verb = "updated" if participation.status == Status.PRESENT else "expected"
    if participation.status == Status.RELEASED:
        participation.status, participation.released_at = Status.EXPECTED, None
    writing.save(MACS, participation, verb, f"{participation} has jurisdiction")


def _lose_jurisdiction(participation: Participation) -> None:
    if participation.status == Status.EXPECTED:
        participation.has_jurisdiction = False
        release_participation(MACS, participation, "it no longer has jurisdiction")
    else:
        writing.amend(MACS, participation, {"has_jurisdiction": False})


@on_close
def check_out_representatives(actor: Actor, incident: Incident) -> None:
    for representative in fetch(representatives_at, incident):
        check_out_representative(
            actor=actor, representative=representative, reason="incident closed"
        )


@on_merge
def carry_agencies(merge: Merge) -> None:
    for part in active_participations(merge.duplicate):
        is_new = not active_participations(merge.survivor).filter(agency=part.agency).exists()
        mark = mark_present if part.status == Participation.Status.PRESENT else mark_expected
        # The surviving incident works out for itself which agencies have jurisdiction.
        role = part.role if is_new and part.role == Participation.Role.COOPERATING else ""
        carried = mark(merge.actor, merge.survivor, part.agency, role)
        changes = blanks_filled(carried, part, "expected_at")
        if part.notes not in carried.notes:
            changes["notes"] = f"{carried.notes}\n{part.notes}".strip()[:2000]
        if carried.checked_in_at and part.checked_in_at and part.status == Status.PRESENT:
            changes["checked_in_at"] = min(carried.checked_in_at, part.checked_in_at)
        writing.amend(merge.actor, carried, changes)


@merge_step(Stage.RECORDS)
def carry_representatives(merge: Merge) -> None:
    """Someone who covered both incidents keeps one entry, with the details of both."""
    for each in merge.records(Representative):
        is_same = Q(agency=each.agency_id, name__folded=each.name)
        is_same |= Q(person=each.person_id) if each.person_id else Q()
        same = representatives_at(merge.survivor).filter(is_same).first()
        if same and not each.checked_out_at:
            check_out_representative(
                actor=merge.actor.as_system(), representative=each, reason="listed twice"
            )
            details = [*CONTACT_FIELDS, "location", "relief_due_at"]
            writing.amend(merge.actor, same, blanks_filled(same, each, *details))
        merge.move(each)
