from typing import Any

from django.utils import timezone

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents import above, roles
from incidents.command.decisions import sign
from incidents.command.queries import commanders_of
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from mac.releases import rules
from mac.releases.access import DRAFT, PUBLISH, RETRACT
from mac.releases.models import UNPUBLISHED, Approval, Release, ReleaseVersion
from mac.releases.queries import yet_to_approve

Status = Release.Status


@action
def draft_release(*, actor: Actor, incident: Incident, **details: Any) -> Release:
    """Draft a release."""
    actor.authorize(DRAFT, incident)
    incident_closed(incident)
    release = Release(incident=incident, is_exercise=incident.is_exercise, **details)
    return _save_version(actor, release, "created", f"Release drafted: {release}")


@action
def revise_release(
    *, actor: Actor, release: Release, based_on: int | None = None, **wording: str
) -> Release:
    """Save a new version, which voids every approval. Earlier versions are kept."""
    actor.authorize(DRAFT, release)
    _ensure_unpublished(release)
    _ensure_version(release, based_on, field="based_on")
    if all(getattr(release, name) == value for name, value in wording.items()):
        return release
    for name, value in wording.items():
        setattr(release, name, value)
    release.version += 1
    release.status = Status.DRAFT
    return _save_version(actor, release, "revised", f"Version {release.version} saved: {release}")


@action
def submit_release(*, actor: Actor, release: Release, version: int | None = None) -> Release:
    """Ask command for its approval."""
    actor.authorize(DRAFT, release)
    _ensure_unpublished(release)
    _ensure_version(release, version)
    if release.status != Status.DRAFT:
        return release
    release.status = Status.SUBMITTED
    return writing.save(actor, release, "submitted", f"Approval asked for: {release}")


@action
def approve(*, actor: Actor, release: Release, version: int, comment: str = "") -> Release:
    """Approve this version, as a commander or as their named recorder."""
    _decide(actor, release, version=version, agrees=True, comment=comment)
    above.ask_leave(actor, above.Act.APPROVE_INFORMATION, release.incident)
    return release


@action
def request_changes(*, actor: Actor, release: Release, version: int, comment: str) -> Release:
    """Send this version back, withdrawing any approval that you gave it."""
    _decide(actor, release, version=version, agrees=False, comment=comment)
    release.status = Status.DRAFT
    _note_who_is_awaited(release)
    return writing.save(actor, release, "returned", f"Changes asked for: {release}")


@action
def publish(*, actor: Actor, release: Release, version: int | None = None) -> Release:
    """Put an approved release on the public site."""
    actor.authorize(PUBLISH, release)
    _ensure_unpublished(release)
    _ensure_version(release, version)
    rules.approval_required(release)
    # The public is told when it went out, whenever the request was written.
    release.status, release.published_at = Status.PUBLISHED, timezone.now()
    return writing.save(actor, release, "published", f"Published: {release}")


@action
def retract(*, actor: Actor, release: Release, reason: str) -> Release:
    """Take a release down. The public sees that it was retracted, but not this reason."""
    actor.authorize(RETRACT, release)
    if release.status != Status.PUBLISHED:
        raise Conflict("Only a published release can be retracted.", code="not_published")
    release.status, release.retracted_at = Status.RETRACTED, timezone.now()
    return writing.save(actor, release, "retracted", f"Retracted ({reason}): {release}")


@action
def discard(*, actor: Actor, release: Release, reason: str = "") -> Release:
    """Set aside a release that will not go out."""
    actor.authorize(DRAFT, release)
    _ensure_unpublished(release)
    release.status, release.awaiting = Status.DISCARDED, []
    summary = writing.with_reason(f"Discarded {release}", reason)
    return writing.save(actor, release, "discarded", summary)


def recount_approvals(actor: Actor, release: Release) -> None:
    """Bring `awaiting` and `status` into line with who holds command and what they have said."""
    before = release.awaiting, release.status
    _note_who_is_awaited(release)
    if not release.awaiting and commanders_of(release.incident).exists():
        release.status = Status.APPROVED
    elif release.status == Status.APPROVED:
        release.status = Status.SUBMITTED
    if (release.awaiting, release.status) == before:
        return
    if release.status == Status.APPROVED:
        writing.save(actor, release, "approved", f"Approved by all of command: {release}")
    else:
        writing.save(actor, release, "updated", f"Approvals outstanding: {release}")


def _decide(actor: Actor, release: Release, *, version: int, agrees: bool, comment: str) -> None:
    actor.authorize(roles.DECIDE, release)
    _ensure_unpublished(release)
    _ensure_version(release, version)
    decision = Approval(
        incident=release.incident, release=release, version=version, agrees=agrees, comment=comment
    )
    sign(actor, decision, authors=set(release.versions.values_list("author", flat=True)))
    stance = "approved" if agrees else "asked for changes to"
    summary = f"{decision} {stance} version {version} of {release}"
    writing.save(actor, decision, "created", writing.with_reason(summary, comment))


def _save_version(actor: Actor, release: Release, verb: str, summary: str) -> Release:
    _note_who_is_awaited(release)
    writing.save(actor, release, verb, summary)
    version = ReleaseVersion(
        incident=release.incident,
        release=release,
        author=actor.account,
        author_name=actor.name,
        **{name: getattr(release, name) for name in ("version", "kind", "title", "body")},
    )
    writing.save(actor, version, "created", summary)
    return release


def _note_who_is_awaited(release: Release) -> None:
    release.awaiting = [str(commander.id) for commander in yet_to_approve(release)]


def _ensure_unpublished(release: Release) -> None:
    if release.status not in UNPUBLISHED:
        raise Conflict(
            f"This release has been {release.status}.",
            code=f"already_{release.status}",
            next_step="Draft a new one.",
        )


def _ensure_version(release: Release, version: int | None, field: str = "version") -> None:
    if version is not None and version != release.version:
        raise Conflict(
            f"You read version {version}, and the release is now at version {release.version}.",
            code="version_changed",
            field=field,
            next_step="Read what changed, then try again.",
            version=release.version,
        )
