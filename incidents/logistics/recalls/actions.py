"""An agency takes back its own unit or person, whoever has them."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import Ref
from incidents.base import oversight
from incidents.base.incident.models import Incident
from incidents.logistics.recalls.deployments import Deployment, deployments_of, lent_units
from incidents.logistics.recalls.models import PENDING, Recall, RecallNotice
from incidents.logistics.requests.models import PROMISED, Fill
from incidents.logistics.requests.progress import drop
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.actions import check_out_representative
from incidents.operations.organization.chart.actions import stand_down
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.releasing import release_check_in
from incidents.operations.safety.accountability.guards import (
    ensure_accounted_for,
    ensure_person_accounted_for,
)


@action
def recall_resource(
    *,
    actor: Actor,
    resource: Resource | None = None,
    person: Person | None = None,
    is_exercise: bool = False,
    reason: str = "",
    due_at: datetime | None = None,
    **details: Any,
) -> Recall:
    """Recall your agency's `resource` or `person`, even from an incident that you cannot see.

    The recall takes effect at once, and command is warned. If that would leave a crew unaccounted
    for or the incident without a commander, it stays pending as a demand on command. Send it again
    to retry.

    With `due_at`, it asks command for the release by that time instead.
    """
    subject = resource or person
    if subject is None or (resource and person):
        raise Invalid("Choose either a resource or a person.", field="resource")
    actor.authorize(DISPATCH, subject)
    if due_at and due_at <= timezone.now():
        raise Invalid(
            "That time has passed.", field="due_at", next_step="Leave it blank to recall them now."
        )
    is_at_base = subject.id in oversight.units_at_bases(is_exercise)
    deployments = [] if is_at_base else _locked_deployments(subject, is_exercise)
    identity = {"resource": resource, "person": person, "is_exercise": is_exercise}
    recall = Recall.objects.filter(PENDING, **identity).first() or Recall(
        agency=subject.agency, name=subject.name, **identity, **details
    )
    recall.reason, recall.due_at = reason or recall.reason, due_at
    writing.save(actor, recall, "requested", writing.with_reason(str(recall), recall.reason))
    if resource:
        _withdraw_promises(actor, recall)
    for deployment in deployments:
        _serve_notice(actor, recall, deployment)
    return complete_if_done(actor, recall)


@action
def recall_units(
    *,
    actor: Actor,
    agency: Agency,
    incident: Incident | None = None,
    is_exercise: bool = False,
    **terms: Any,
) -> Agency:
    """Recall all of your agency's units from one `incident`, or else all that it has lent.

    Each unit gets its own record in `recalls/`.
    """
    actor.authorize(DISPATCH, agency)
    is_exercise = incident.is_exercise if incident else is_exercise
    units = lent_units(agency, incident, is_exercise=is_exercise)
    if not units:
        raise Conflict(
            f"{agency} has no units at {incident}." if incident else f"{agency} has lent no units.",
            code="not_deployed",
            next_step="Check where they are on your agency's page.",
        )
    for resource in units:
        recall_resource(actor=actor, resource=resource, is_exercise=is_exercise, **terms)
    return agency


@action
def withdraw_recall(*, actor: Actor, recall: Recall, reason: str = "") -> Recall:
    """Withdraw a pending recall, so that the unit or person stays."""
    actor.authorize(DISPATCH, recall)
    lock_scopes(*(each.scope for each in recall.notices.all()))
    if recall.status != Recall.Status.PENDING:
        raise Conflict(f"This recall is already {recall.status}.", code="already_ended")
    for notice in recall.notices.filter(PENDING):
        notice.status = RecallNotice.Status.WITHDRAWN
        writing.save(actor, notice, "withdrawn", writing.with_reason(f"{notice} withdrawn", reason))
    recall.status = Recall.Status.WITHDRAWN
    summary = writing.with_reason(f"{recall} withdrawn", reason)
    return writing.save(actor, recall, "withdrawn", summary)


def complete_if_done(actor: Actor, recall: Recall) -> Recall:
    lock(recall)
    if recall.notices.filter(PENDING).exists():
        return recall
    recall.status = Recall.Status.COMPLETED
    return writing.save(actor, recall, "completed", f"{recall} completed")


def follow_to_next_incident(actor: Actor, recall: Recall) -> None:
    """A unit that was moved instead of being sent home is still wanted back."""
    served = set(recall.notices.filter(PENDING).values_list("incident", flat=True))
    for each in deployments_of(recall.agency):
        is_same = (each.subject.id, each.incident.is_exercise) == (
            recall.subject_id,
            recall.is_exercise,
        )
        if is_same and each.incident.id not in served:
            lock_scopes(each.incident.ref)
            _serve_notice(actor, recall, each)


def _locked_deployments(subject: Resource | Person, is_exercise: bool) -> list[Deployment]:
    """Return the deployments as they are once their incidents are locked."""
    locked: set[Ref] = set()
    while True:
        everywhere = [each for each in deployments_of(subject.agency) if each.subject == subject]
        found = [each for each in everywhere if each.incident.is_exercise == is_exercise]
        if not found:
            raise Conflict(
                f"{subject} is not at {'an exercise' if is_exercise else 'a real incident'}.",
                code="not_deployed",
                field="is_exercise" if everywhere else subject.subject_kind,
                next_step="Check where it is on your agency's page.",
            )
        scopes = {each.incident.ref for each in found}
        if scopes <= locked:
            return found
        lock_scopes(*scopes)
        locked |= scopes


def _withdraw_promises(actor: Actor, recall: Recall) -> None:
    """Keep a unit that is promised to its next incident from being sent there on release."""
    for fill in Fill.objects.filter(PROMISED, resource=recall.resource, check_in=None):
        lock(fill)
        if fill.is_promised and fill.receiving_incident.is_exercise == recall.is_exercise:
            drop(actor, fill, Fill.Status.DECLINED, f"recalled by {recall.agency}")


def _serve_notice(actor: Actor, recall: Recall, deployment: Deployment) -> None:
    incident = deployment.incident
    notice = recall.notices.filter(PENDING, incident=incident).first() or RecallNotice(
        incident=incident, recall=recall, agency=recall.agency, name=recall.name
    )
    notice.reason, notice.due_at = recall.reason, recall.due_at
    notice.delayed_because = "" if recall.due_at else _obstacle(deployment)
    if not (recall.due_at or notice.delayed_because):
        notice.status = RecallNotice.Status.RECALLED
        # The owner needs no right here. Nor can it backdate what command is only now being told.
        _take_back(Actor(None, system_name=actor.name), deployment, f"recalled by {recall.agency}")
    writing.save(actor, notice, "served", writing.with_reason(str(notice), notice.reason))


def _obstacle(deployment: Deployment) -> str:
    """Return why only command can safely end the deployment, or nothing."""
    board = Board(deployment.incident)
    try:
        for unit in filter(None, [deployment.check_in, *deployment.aboard]):
            ensure_accounted_for(unit)
        for post in deployment.posts:
            ensure_person_accounted_for(board, post.person)
    except Conflict as conflict:
        return conflict.detail
    for post in deployment.posts:
        if isinstance(post, Commander):
            return f"{post} has command."
        if board.in_zone or board.in_distress:
            return f"{post} holds a position while a crew is in the hazard zone or in distress."
    # A mayday that names no unit may be theirs.
    if None in board.in_distress:
        return "Someone at the incident is not accounted for."
    return ""


def _take_back(actor: Actor, deployment: Deployment, why: str) -> None:
    for post in deployment.posts:
        if isinstance(post, Appointment):
            stand_down(actor, post, why)
    if deployment.representative:
        check_out_representative(actor=actor, representative=deployment.representative, reason=why)
    for unit in deployment.aboard:
        _leave_crew(actor, unit, deployment, why)
    if deployment.check_in:
        release_check_in(actor, deployment.check_in, why)


def _leave_crew(actor: Actor, unit: CheckIn, deployment: Deployment, why: str) -> None:
    unit.crew = [each for each in unit.crew if each["person"] != str(deployment.subject.id)]
    unit.leader = unit.crew[0]["name"] if unit.crew else ""
    unit.personnel = max((unit.personnel or 0) - 1, len(unit.crew)) or None
    writing.save(actor, unit, "updated", f"{deployment.subject} left the crew of {unit}: {why}")
