"""Comments on a draft, and reviews by other agencies."""

from typing import Any

from agencies.directory.models import Agency
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Forbidden
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.drafting import ensure_unpublished, ensure_version
from mac.information.releases.models import VIEW_RELEASES, AgencyReview, Release, ReleaseComment


@action
def comment(*, actor: Actor, release: Release, **details: Any) -> ReleaseComment:
    """Comment on a release. Comments are never public and do not void approvals."""
    actor.authorize(VIEW_RELEASES, release)
    new_comment = ReleaseComment(
        incident=release.incident,
        release=release,
        version=release.version,
        author_name=actor.responsible_name,
        **details,
    )
    return writing.save(actor, new_comment, "created", f"Comment on {release}: {new_comment}")


@action
def ask_for_review(*, actor: Actor, release: Release, agency: Agency) -> AgencyReview:
    """Ask an agency to review a draft, or ask it again."""
    actor.authorize(DRAFT, release)
    ensure_unpublished(release)
    review = release.reviews.filter(agency=agency).first() or AgencyReview(
        incident=release.incident, release=release, agency=agency
    )
    review.status = AgencyReview.Status.ASKED
    return writing.save(actor, review, "asked", f"{agency} is asked to review {release}")


@action
def answer_review(
    *,
    actor: Actor,
    agency_review: AgencyReview,
    version: int,
    status: str,
    comment: str = "",
    answered_by: str = "",
) -> AgencyReview:
    """Answer for your own agency.

    A drafter can also record another agency's answer and who gave it.
    """
    review = agency_review
    actor.authorize(VIEW_RELEASES, review)
    if not actor.belongs_to(review.agency) and not (answered_by and actor.may(DRAFT, review)):
        raise Forbidden(
            f"Only {review.agency} can answer this review.",
            field="answered_by",
            next_step="If they answered by phone, enter who answered.",
        )
    ensure_version(review.release, version)
    review.status, review.version, review.comment = status, version, comment
    review.answered_by = answered_by or actor.responsible_name
    summary = f"{review.agency} {status}, on version {version} of {review.release}"
    return writing.save(actor, review, "answered", writing.with_reason(summary, comment))
