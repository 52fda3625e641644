"""What command saw when it approved a template, and the names that MACS knows."""

from typing import Any

import orjson

from agencies.jurisdictions.models import Jurisdiction
from core.journal.models import Event
from core.records import Record
from incidents.base.incident.models import Incident
from incidents.finance.models import Claim
from incidents.operations.command.complex_parts.models import under_one_command
from incidents.operations.safety.accountability.models import MissingPerson
from mac.information.releases.blanks.places import is_place, unmarked_names
from mac.information.releases.facts import blanks_in, public_words
from mac.information.releases.models import Release


def was_approved(template: Release) -> bool:
    """Return whether this version has had all of its approvals at any time."""
    events = Event.objects.filter(subject_id=template.id, type="release.approved")
    latest = events.order_by("seq").values_list("data", flat=True).last()
    return latest is not None and orjson.loads(latest)["version"] == template.version


def unapproved_names(template: Release) -> list[str]:
    """Return the facts, `incident` or `agency`, that were reworded to more than a name.

    They are filled in when a notice is issued, so renaming either one changes the notice.
    """
    incident, used = template.incident, blanks_in(template)
    named = {"incident": incident, "agency": incident.agency}
    doubtful = {
        fact: record
        for fact, record in named.items()
        if record and fact in used and (not is_place(record.name) or unmarked_names(record.name))
    }
    if not doubtful:
        return []
    given = template.approvals.filter(version=template.version, commander__ended_at=None)
    latest = dict(given.order_by("created_at").values_list("commander", "id"))
    approvals = Event.objects.filter(subject_id__in=latest.values(), type="approval.created")
    return [
        fact
        for fact, record in doubtful.items()
        if any(
            _state_of(record, seq).get("name") != record.name
            or (fact == "agency" and _state_of(incident, seq).get("agency") != str(record.id))
            for seq in approvals.values_list("seq", flat=True)
        )
    ]


def unknown_names(template: Release, place: str) -> list[str]:
    """Return the names that only a person could confirm to be places."""
    approved = public_words(template).casefold()
    return [
        name
        for name in unmarked_names(place)
        if name.casefold() not in approved
        and not Jurisdiction.objects.filter(name__iexact=name).exists()
    ]


def victims_at(incident: Incident) -> set[str]:
    """Return the full names, in lowercase, of those who are recorded as missing or injured."""
    incidents = under_one_command(incident)
    missing = MissingPerson.objects.filter(incident__in=incidents).values_list("name", flat=True)
    claims = Claim.objects.filter(incident__in=incidents, kind=Claim.Kind.INJURY)
    names = [*missing, *claims.values_list("claimant", flat=True)]
    return {each.casefold() for each in names if len(each.split()) > 1}


def _state_of(record: Record, seq: int) -> dict[str, Any]:
    earlier = Event.objects.filter(subject_id=record.id, seq__lt=seq).order_by("seq")
    state: dict[str, Any] = orjson.loads(earlier.values_list("data", flat=True).last() or "{}")
    return state
