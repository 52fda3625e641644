"""Publishing a release (now, on a schedule, or in one step from a template) and retracting it."""

from bisect import insort
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from django.utils import timezone

from core.access.actor import MACS, Actor
from core.access.policy import Viewer
from core.accounts.models import Account
from core.deadlines.timers import timer
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Counter
from core.journal.work import action
from core.ordering import run_order
from core.problems import Conflict, Forbidden, Invalid, Problem
from core.times import local_text
from incidents.operations.command.commanders.queries import commanders_of
from mac.information.alerts.rules import require_counties_confirmed, whole_counties
from mac.information.authority.duties import may_retract
from mac.information.authority.places import reach_of
from mac.information.authority.queries import issuing_agency
from mac.information.authority.rules import (
    authority_flaws,
    require_local_authority,
    require_publishing_agency,
)
from mac.information.evacuation.notices.rules import require_zones_settled
from mac.information.releases import rules
from mac.information.releases.access import PUBLISH, RETRACT
from mac.information.releases.actions.drafting import (
    ensure_published,
    ensure_unpublished,
    ensure_version,
    use_template,
)
from mac.information.releases.blanks.rules import require_issuable_values
from mac.information.releases.blanks.values import TranslatedValues
from mac.information.releases.models import LIFE_SAFETY, Release
from mac.information.releases.published import as_published

Status = Release.Status
# This counter increases whenever the public site changes, which invalidates every process's cache.
PUBLIC_EDITION = "public edition"
# A release that missed its scheduled time by more than this, such as during an outage, may no
# longer be accurate.
MAX_PUBLICATION_DELAY = timedelta(minutes=30)

Channel = Callable[[Release], None]
_channels: list[Channel] = []


def channel(carry: Channel) -> Channel:
    """Register a function that distributes a publication or retraction, in the same transaction."""
    insort(_channels, carry, key=run_order)
    return carry


@action
def publish(
    *, actor: Actor, release: Release, version: int | None = None, counties: Sequence[str] = ()
) -> Release:
    """Publish an approved release. Talking points go to staff only."""
    _authorize(actor, release, version)
    _require_publishable(release, counties, actor.account)
    return publish_approved(actor, release)


@action
def schedule(
    *,
    actor: Actor,
    release: Release,
    publish_at: datetime,
    version: int | None = None,
    counties: Sequence[str] = (),
) -> Release:
    """Schedule an approved release. Every check runs again at the scheduled time."""
    _authorize(actor, release, version)
    _require_publishable(release, counties, actor.account)
    if publish_at <= timezone.now():
        raise Invalid("That time has passed.", field="publish_at")
    release.publish_at, release.scheduled_by = publish_at, actor.account
    release.confirmed_counties, release.held_because = list(counties), ""
    when = local_text(publish_at, release.incident.time_zone)
    return writing.save(actor, release, "scheduled", f"Scheduled for {when}: {release}")


@action
def unschedule(*, actor: Actor, release: Release) -> Release:
    """Cancel the scheduled publication. The release waits for someone to publish it."""
    _authorize(actor, release, None)
    release.publish_at, release.held_because = None, ""
    return writing.save(actor, release, "unscheduled", f"No longer scheduled: {release}")


@action
def issue(
    *,
    actor: Actor,
    release: Release,
    version: int,
    values: Mapping[str, str] | None = None,
    translated_values: TranslatedValues | None = None,
    counties: Sequence[str] = (),
) -> Release:
    """Fill in an approved evacuation or shelter template and publish it.

    The response is the published notice.
    """
    template = release
    _authorize(actor, template, version)
    if template.kind not in LIFE_SAFETY:
        raise Conflict(
            "Only an evacuation or a shelter notice can be approved in advance.",
            code="approval_required",
            next_step="Draft from this template, and request approval.",
        )
    notice = use_template(
        actor=actor, release=template, values=values, translated_values=translated_values
    )
    _require_standing_approval(notice, actor.account, approved_as=template)
    rules.require_release_ready(notice)
    rules.require_topics_cleared(notice, cleared_for=template)
    require_issuable_values(template, values, translated_values)
    require_counties_confirmed(notice, counties)
    return publish_approved(actor, notice)


@action
def retract(*, actor: Actor, release: Release, reason: str) -> Release:
    """Retract a release and cancel its alert.

    The public sees the retraction, but not the reason. The administrator, the EOC over the area and
    those who published it can retract it even if they cannot see the incident.
    """
    lock(release)
    if actor.acts_for_another or not (
        actor.account and may_retract(Viewer.of(actor.account), release)
    ):
        actor.authorize(RETRACT, release)
    ensure_published(release)
    # Saving the release must not put an edit that was made outside MACS into the journal.
    as_published([release])
    release.status, release.retracted_at = Status.RETRACTED, timezone.now()
    summary = f"Retracted ({reason}): {release}"
    return _distribute(writing.save(actor, release, _verb(release, "retracted"), summary))


def _authorize(actor: Actor, release: Release, version: int | None) -> None:
    actor.authorize(PUBLISH, release)
    ensure_unpublished(release)
    ensure_version(release, version)


def _require_standing_approval(
    release: Release, publisher: Account | None, *, approved_as: Release
) -> None:
    """Require approval of these words by those who have the authority now.

    A notice that is issued from a template is `approved_as` that template.
    """
    rules.require_unaltered(approved_as)
    rules.require_command_approval(approved_as)
    require_publishing_agency(approved_as, publisher)
    require_local_authority(release, approved_as=approved_as)
    # A delegation may have run out since the approval.
    rules.require_delegated_power(Actor(publisher), release, commanders_of(release.incident))


def _require_publishable(
    release: Release, counties: Sequence[str], publisher: Account | None
) -> None:
    if release.is_template:
        raise Conflict(
            "This is a template.",
            code="is_a_template",
            next_step="Draft a release from it, or issue it.",
        )
    _require_standing_approval(release, publisher, approved_as=release)
    rules.require_topics_cleared(release)
    require_zones_settled(release)
    rules.require_release_ready(release)
    require_counties_confirmed(release, counties)
    if release.corrects and release.corrects.status != Status.PUBLISHED:
        raise Conflict(
            f"The release that this corrects has been {release.corrects.status}.",
            code="not_published",
            next_step="Draft a new release.",
        )


def publish_when_ready(actor: Actor, release: Release) -> None:
    """Publish a release that command has approved, unless it still waits for someone else."""
    is_waiting = release.uncleared or whole_counties(release)
    if release.status == Status.APPROVED and not (
        is_waiting or authority_flaws(release, actor.account)
    ):
        _require_publishable(release, (), actor.account)
        publish_approved(actor, release)


def publish_approved(actor: Actor, release: Release, *, issuer: str = "") -> Release:
    """Publish a release whose approval the caller has checked."""
    # Use the actual publication time, not the time when the request was written.
    release.status, release.published_at = Status.PUBLISHED, timezone.now()
    release.issuer = issuer or str(
        issuing_agency(release, actor.account) or release.incident.agency or ""
    )
    release.reach = sorted(str(each.id) for each in reach_of(release))
    release.awaiting, release.uncleared, release.publish_at, release.held_because = [], [], None, ""
    writing.save(actor, release, _verb(release, "published"), f"Published: {release}")
    if corrected_release := release.corrects:
        as_published([corrected_release])
        corrected_release.status = Status.CORRECTED
        writing.save(
            actor,
            corrected_release,
            _verb(corrected_release, "corrected"),
            f"Corrected: {corrected_release}",
        )
    return _distribute(release)


def _distribute(release: Release) -> Release:
    if release.is_public:
        Counter.advance(PUBLIC_EDITION)
        for carry in _channels:
            carry(release)
    return release


def _verb(release: Release, verb: str) -> str:
    """Talking points use another verb, so a `release.published` webhook never receives them."""
    return verb if release.is_public else f"{verb}_to_staff"


def _publish_on_time(actor: Actor, release: Release) -> None:
    if release.publish_at is None:
        return
    account = release.scheduled_by
    try:
        if timezone.now() - release.publish_at > MAX_PUBLICATION_DELAY:
            raise Conflict("MACS was not running at the scheduled time.")
        if account and not (account.is_active and Actor(account).may(PUBLISH, release)):
            raise Forbidden(
                f"{account.display_name}, who scheduled it, no longer has permission to publish."
            )
        _require_publishable(release, release.confirmed_counties, account)
    except Problem as problem:
        release.publish_at, release.held_because = None, problem.detail
        writing.save(
            MACS, release, "held", f"NOT PUBLISHED at its scheduled time. {problem.detail}"
        )
    else:
        publish_approved(Actor(account), release)


PUBLICATION = timer("release_publication", _publish_on_time)
