"""Going out: now, at a set time, or in one step from a template; and coming down again."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from django.utils import timezone

from core.access.actor import MACS, Actor
from core.deadlines.timers import timer
from core.journal import writing
from core.journal.models import Counter
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid, Problem
from core.times import local_text
from mac.alerts.rules import alert_area_unconfirmed
from mac.releases import rules
from mac.releases.access import PUBLISH, RETRACT
from mac.releases.drafting import ensure_published, ensure_unpublished, ensure_version, use_template
from mac.releases.models import Release

Status = Release.Status
LIFE_SAFETY = {Release.Kind.EVACUATION_NOTICE, Release.Kind.SHELTER_NOTICE}
# The counter that rises whenever the public site changes, so that every process's cache knows.
PUBLIC_EDITION = "public edition"
# Words that missed their time by more than this, as in an outage, may no longer be true.
GRACE = timedelta(minutes=30)

Channel = Callable[[Release], None]
_channels: list[Channel] = []


def channel(carry: Channel) -> Channel:
    """Register a function that passes on a publication or a retraction, in its transaction."""
    _channels.append(carry)
    return carry


@action
def publish(
    *, actor: Actor, release: Release, version: int | None = None, counties: Sequence[str] = ()
) -> Release:
    """Publish an approved release. Talking points go to staff alone."""
    _authorize(actor, release, version)
    _ensure_may_go_out(release, counties)
    return _go_out(actor, release)


@action
def schedule(
    *,
    actor: Actor,
    release: Release,
    publish_at: datetime,
    version: int | None = None,
    counties: Sequence[str] = (),
) -> Release:
    """Have an approved release go out at a set time. Everything is checked again then."""
    _authorize(actor, release, version)
    _ensure_may_go_out(release, counties)
    if publish_at <= timezone.now():
        raise Invalid("That time has passed.", field="publish_at")
    release.publish_at, release.scheduled_by = publish_at, actor.account
    release.confirmed_counties, release.held_because = list(counties), ""
    when = local_text(publish_at, release.incident.time_zone)
    return writing.save(actor, release, "scheduled", f"To go out at {when}: {release}")


@action
def unschedule(*, actor: Actor, release: Release) -> Release:
    """Have it wait for someone to publish it after all."""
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
    counties: Sequence[str] = (),
) -> Release:
    """Fill an approved evacuation or shelter template, and publish it. The reply is the notice."""
    template = release
    _authorize(actor, template, version)
    if template.kind not in LIFE_SAFETY:
        raise Conflict(
            "Only an evacuation or a shelter notice can be approved in advance.",
            code="approval_required",
            next_step="Draft from this template, and ask for approval.",
        )
    notice = use_template(actor=actor, release=template, values=values)
    rules.approval_required(template)
    rules.release_not_ready(notice)
    rules.sensitive_topic(notice, cleared_for=template)
    alert_area_unconfirmed(notice, counties)
    return _go_out(actor, notice)


@action
def retract(*, actor: Actor, release: Release, reason: str) -> Release:
    """Take a release down, and cancel its alert. The public sees that, but not this reason."""
    actor.authorize(RETRACT, release)
    ensure_published(release)
    release.status, release.retracted_at = Status.RETRACTED, timezone.now()
    summary = f"Retracted ({reason}): {release}"
    return _pass_on(writing.save(actor, release, _verb(release, "retracted"), summary))


def _authorize(actor: Actor, release: Release, version: int | None) -> None:
    actor.authorize(PUBLISH, release)
    ensure_unpublished(release)
    ensure_version(release, version)


def _ensure_may_go_out(release: Release, counties: Sequence[str]) -> None:
    if release.is_template:
        raise Conflict("This is a template.", code="is_a_template", next_step="Use it or issue it.")
    rules.approval_required(release)
    rules.sensitive_topic(release)
    rules.release_not_ready(release)
    alert_area_unconfirmed(release, counties)
    if release.corrects and release.corrects.status != Status.PUBLISHED:
        raise Conflict(
            f"The release that this corrects has been {release.corrects.status}.",
            code="not_published",
            next_step="Draft a new release.",
        )


def _go_out(actor: Actor, release: Release) -> Release:
    # The public is told when it went out, whenever the request was written.
    release.status, release.published_at = Status.PUBLISHED, timezone.now()
    release.issuer = str(release.incident.agency or "")
    release.awaiting, release.uncleared, release.publish_at, release.held_because = [], [], None, ""
    writing.save(actor, release, _verb(release, "published"), f"Published: {release}")
    if wrong := release.corrects:
        wrong.status = Status.CORRECTED
        writing.save(actor, wrong, _verb(wrong, "corrected"), f"Corrected: {wrong}")
    return _pass_on(release)


def _pass_on(release: Release) -> Release:
    if release.is_public:
        Counter.advance(PUBLIC_EDITION)
        for carry in _channels:
            carry(release)
    return release


def _verb(release: Release, verb: str) -> str:
    """A webhook that passes on `release.published` must never pass on talking points."""
    return verb if release.is_public else f"{verb}_to_staff"


def _publish_on_time(actor: Actor, release: Release) -> None:
    if release.publish_at is None:
        return
    account = release.scheduled_by
    try:
        if timezone.now() - release.publish_at > GRACE:
            raise Conflict("MACS was not running then.")
        if account and not (account.is_active and Actor(account).may(PUBLISH, release)):
            raise Forbidden(f"{account.display_name}, who scheduled it, may no longer publish.")
        _ensure_may_go_out(release, release.confirmed_counties)
    except Problem as problem:
        release.publish_at, release.held_because = None, problem.detail
        writing.save(MACS, release, "held", f"NOT PUBLISHED at its time. {problem.detail}")
    else:
        _go_out(Actor(account), release)


PUBLICATION = timer("release_publication", _publish_on_time)
