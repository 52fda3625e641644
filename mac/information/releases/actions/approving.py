"""Command's approval of a release, and its clearance of restricted topics."""

from typing import Any

from agencies.people.models import Person
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden
from core.wording import listed
from incidents.base import roles
from incidents.operations.command.commanders.decisions import sign_decision
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from mac.information.authority.actions import decide_for_eoc
from mac.information.authority.queries import eoc_refusal
from mac.information.evacuation.notices.rules import require_zones_settled
from mac.information.releases import rules
from mac.information.releases.access import APPROVE
from mac.information.releases.actions.drafting import (
    ensure_unpublished,
    ensure_version,
    right_to_handle,
    update_pending_approvals,
)
from mac.information.releases.actions.publishing import publish_when_ready
from mac.information.releases.actions.topics import topics_in
from mac.information.releases.models import (
    Approval,
    ApprovalDelegation,
    Release,
    ReleaseVersion,
    TopicClearance,
)
from mac.information.releases.queries import approving_commanders, joint_delegation

Status = Release.Status


@action
def submit_release(*, actor: Actor, release: Release, version: int | None = None) -> Release:
    """Submit the release to command for approval."""
    _authorize(actor, right_to_handle(release), release, version)
    if release.status != Status.DRAFT:
        return release
    require_zones_settled(release)
    rules.require_release_ready(release)
    return request_approval(actor, release)


def request_approval(actor: Actor, release: Release) -> Release:
    release.status = Status.SUBMITTED
    return writing.save(actor, release, "submitted", f"Approval requested: {release}")


@action
def approve(*, actor: Actor, release: Release, version: int, comment: str = "") -> Release:
    """Approve this version, as a commander, a commander's recorder, or the joint delegate.

    An EOC manager approves an alert or an evacuation where no commander has authority. A notice
    that sets zones is published by its last approval.
    """
    seats = _decide(actor, release, version=version, agrees=True, comment=comment)
    require_zones_settled(release)
    rules.require_release_ready(release)
    rules.require_unaltered(release)
    rules.require_delegated_power(actor, release, seats)
    return _publish_if_it_sets_zones(actor, release)


@action
def request_changes(*, actor: Actor, release: Release, version: int, comment: str) -> Release:
    """Return this version for changes. This withdraws your approval and cancels any schedule."""
    _decide(actor, release, version=version, agrees=False, comment=comment)
    if release.publish_at:
        release.publish_at = None
        writing.save(actor, release, "unscheduled", f"No longer scheduled: {release}")
    release.status = Status.DRAFT
    update_pending_approvals(release)
    return writing.save(actor, release, "returned", f"Changes requested: {release}")


@action
def clear_topics(*, actor: Actor, release: Release, version: int, topics: list[str]) -> Release:
    """As a commander, allow this version to mention the restricted topics that you name."""
    _authorize(actor, roles.DECIDE, release, version)
    if not (named := [each for each in topics_in(release) if each in topics]):
        raise Conflict(
            "The release does not mention any of those topics.",
            code="nothing_to_clear",
            field="topics",
        )
    clearance = TopicClearance(
        incident=release.incident, release=release, version=version, agrees=True, topics=named
    )
    sign_decision(actor, clearance, authors=_authors_of(release))
    writing.save(actor, clearance, "created", f"{clearance} cleared {listed(named)} in {release}")
    return _publish_if_it_sets_zones(actor, release)


@action
def delegate_approval(
    *, actor: Actor, commander: Commander, person: Person, **details: Any
) -> ApprovalDelegation:
    """Delegate your approval of releases.

    The delegation takes effect once every commander names the same person.
    """
    _require_same_commander(actor, commander)
    writing.ensure_current(commander)
    for earlier in ApprovalDelegation.objects.current().filter(commander=commander):
        writing.end(actor, earlier, f"Ended: {earlier}")
    delegation = ApprovalDelegation(
        incident=commander.incident, commander=commander, person=person, name=person.name, **details
    )
    return writing.start(actor, delegation, str(delegation))


@action
def end_approval_delegation(
    *, actor: Actor, approval_delegation: ApprovalDelegation
) -> ApprovalDelegation:
    """End your delegation. Releases that your delegate already approved stay approved."""
    actor.authorize(roles.DECIDE, approval_delegation)
    _require_same_commander(actor, approval_delegation.commander)
    return writing.end(actor, approval_delegation, f"Ended: {approval_delegation}")


def recount_approvals(release: Release) -> None:
    """Update a release's status to match the current commanders and their decisions."""
    before = release.awaiting, release.uncleared, release.status
    update_pending_approvals(release)
    is_agreed = not release.awaiting and approving_commanders(release.incident).exists()
    if is_agreed and not eoc_refusal(release):
        release.status = Status.APPROVED
    elif release.status == Status.APPROVED:
        release.status = Status.SUBMITTED
    if release.status == Status.APPROVED != before[2]:
        writing.save(MACS, release, "approved", f"Approved by all commanders: {release}")
    elif (release.awaiting, release.uncleared, release.status) != before:
        writing.save(MACS, release, "updated", f"Approvals outstanding: {release}")


def _publish_if_it_sets_zones(actor: Actor, release: Release) -> Release:
    if release.evacuation:
        recount_approvals(release)
        publish_when_ready(actor, release)
    return release


def _authorize(actor: Actor, right: str, release: Release, version: int | None) -> None:
    actor.authorize(right, release)
    ensure_unpublished(release)
    ensure_version(release, version)


def _require_same_commander(actor: Actor, commander: Commander) -> None:
    actor.authorize(roles.DECIDE, commander)
    if commander.person_id != actor.person_id:
        raise Forbidden(f"Only {commander} can delegate their own approval.")


def _authors_of(release: Release) -> set[Any]:
    versions = ReleaseVersion.objects.filter(release__in=[release.id, release.template_id])
    return set(versions.values_list("author", flat=True))


def _decide(actor: Actor, release: Release, **decision: Any) -> list[Commander]:
    """Record the decision in each capacity that the actor has. Return the commanders it is for."""
    lock(release)
    commanders = approving_commanders(release.incident)
    is_commander = commanders.filter(person=actor.person_id).exists()
    joint = joint_delegation(release.incident)
    is_for_command = is_commander or bool(joint and joint.person_id == actor.person_id)
    # Only a commander can approve their own text.
    authors = set() if is_commander else _authors_of(release)
    if decide_for_eoc(actor, release, authors=authors, **decision) and not is_for_command:
        return []
    return _decide_for_command(actor, release, **decision)


def _decide_for_command(
    actor: Actor, release: Release, *, version: int, agrees: bool, comment: str
) -> list[Commander]:
    _authorize(actor, APPROVE, release, version)
    fields = {
        "incident": release.incident,
        "release": release,
        "version": version,
        "agrees": agrees,
    }
    joint = joint_delegation(release.incident)
    if joint and joint.person_id == actor.person_id and not actor.acts_for_another:
        fields |= {"comment": comment, "decided_at": actor.now()}
        decisions = [
            Approval(
                commander=each, name=name, is_delegated=each.person_id != joint.person_id, **fields
            )
            for each, name in _represented_commanders(actor, release, joint, agrees).items()
        ]
    else:
        own, among = Approval(comment=comment, **fields), approving_commanders(release.incident)
        decisions = [sign_decision(actor, own, authors=_authors_of(release), among=among)]
    outcome = "approved" if agrees else "requested changes to"
    for decision in decisions:
        summary = f"{decision} {outcome} version {version} of {release}"
        writing.save(actor, decision, "created", writing.with_reason(summary, comment))
    return [each.commander for each in decisions]


def _represented_commanders(
    actor: Actor, release: Release, joint: ApprovalDelegation, agrees: bool
) -> dict[Commander, str]:
    """Return every commander except any who personally returned this version for changes."""
    commanders = list(commanders_of(release.incident))
    is_author = actor.account and actor.account.id in _authors_of(release)
    if agrees and is_author and joint.person_id not in {each.person_id for each in commanders}:
        raise Forbidden(
            "You wrote this, so you cannot approve it.", code="own_text", next_step="Ask command."
        )
    decisions = release.approvals.filter(version=release.version).order_by("created_at")
    latest = {each.commander_id: each for each in decisions}
    refusing = {
        commander_id
        for commander_id, each in latest.items()
        if not (each.agrees or each.is_delegated)
    }
    if agrees and refusing - {each.id for each in commanders}:
        # A delegate cannot overrule a commander by waiting for them to leave.
        refusing |= {each.id for each in commanders}
    names = {
        each: each.name if each.person_id == joint.person_id else f"{joint.name} for {each}"[:200]
        for each in commanders
        if each.id not in refusing or each.person_id == joint.person_id
    }
    if not names:
        raise Conflict(
            "Command has personally returned this version for changes.", code="approval_required"
        )
    return names
