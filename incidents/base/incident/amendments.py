"""Amending an incident, which can turn an exercise into a real incident or the reverse."""

from typing import Any

from django.db.models import Q, QuerySet, UniqueConstraint

from core.corrections.amendable import Amendable, Amendment
from core.corrections.amending import after_amending, require_any
from core.journal.following import queue_followers
from core.journal.locks import lock_name
from core.observations import observed
from core.problems import Conflict, Invalid
from core.records import kinds_of
from incidents.base import roles
from incidents.base.incident.commitments import Commitment, competing_with
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open


def switches_exercise(amendment: Amendment[Incident]) -> bool:
    return amendment.record.is_exercise != amendment.before.is_exercise


def check_incident(amendment: Amendment[Incident]) -> None:
    incident = amendment.record
    if amendment.changes("nature", "closed_at"):
        # After closing, every member of the lead agency has the right to close.
        right = roles.CLOSE if incident.is_open else roles.CHANGE_COMMAND
        require_any(amendment, right, roles.CORRECT)
    if amendment.changes("nature") and not incident.can_be_scheduled:
        incident.started_at = observed(incident.started_at, "started_at")
    if switches_exercise(amendment) and incident.merged_into_id:
        require_open(incident)
    is_backward = incident.closed_at and incident.closed_at < incident.started_at
    if is_backward and amendment.changes("started_at", "closed_at"):
        raise Invalid(
            "An incident cannot close before it starts.",
            code="out_of_order",
            field="closed_at" if amendment.changes("closed_at") else "started_at",
        )


Amendable(
    Incident,
    by=[roles.EDIT, roles.CORRECT],
    fields=["nature"],
    times=["closed_at"],
    check=check_incident,
)


@after_amending(Incident)
def switch_commitments(amendment: Amendment[Incident]) -> None:
    """The incident's units, people and teams now count among real ones, or among exercises."""
    if not switches_exercise(amendment):
        return
    incident = amendment.record
    for model in kinds_of(Commitment):
        for constraint in model._meta.constraints:
            if isinstance(constraint, UniqueConstraint) and "is_exercise" in constraint.fields:
                held = model._default_manager.filter(constraint.condition or Q())
                _require_free(incident, held, constraint.fields[0])
        # The column is not journaled, since it only repeats the incident's nature.
        model._default_manager.filter(incident=incident).update(is_exercise=incident.is_exercise)


def _require_free(incident: Incident, held: QuerySet[Any], holder: str) -> None:
    elsewhere = held.filter(competing_with(incident)).exclude(incident=incident)
    for each in held.filter(incident=incident).exclude(**{holder: None}).order_by(holder):
        subject = getattr(each, holder)
        lock_name(f"arrival of {subject.ref}")
        if elsewhere.filter(**{holder: subject}).exists():
            raise Conflict(
                f"{subject} is also committed to "
                f"{'another exercise' if incident.is_exercise else 'a real incident'}.",
                code="already_checked_in",
                field="nature",
                next_step="Release it from one of the two first.",
            )
        queue_followers(each)
