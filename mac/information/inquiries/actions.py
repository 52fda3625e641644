from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from mac.information.inquiries.models import MediaInquiry, Rumour
from mac.information.jic.access import STAFF_JIC
from mac.information.jic.models import Jic
from mac.information.releases.models import Release


@action
def log_inquiry(*, actor: Actor, jic: Jic, **details: Any) -> MediaInquiry:
    """Log a reporter's question. It is assigned to you by default."""
    actor.authorize(STAFF_JIC, jic)
    inquiry = MediaInquiry(jic=jic, received_at=actor.now(), **details)
    if "owner" not in details:
        inquiry.owner_id = actor.responsible_person_id
    inquiry.owner_name = str(inquiry.owner or "")
    return writing.save(actor, inquiry, "created", f"{inquiry}: {inquiry.question}")


@action
def update_inquiry(*, actor: Actor, media_inquiry: MediaInquiry, **changes: Any) -> MediaInquiry:
    """Edit an inquiry, or assign it to someone else."""
    actor.authorize(STAFF_JIC, media_inquiry)
    if "owner" in changes:
        changes["owner_name"] = str(changes["owner"] or "")
    return writing.amend(actor, media_inquiry, changes)


@action
def answer_inquiry(
    *, actor: Actor, media_inquiry: MediaInquiry, answer: str = "", release: Release | None = None
) -> MediaInquiry:
    """Record what the reporter was told, or which published release they were given."""
    inquiry = media_inquiry
    actor.authorize(STAFF_JIC, inquiry)
    if not (answer or release):
        raise Invalid("Enter what the reporter was told.", code="required", field="answer")
    if release and release.status != Release.Status.PUBLISHED:
        raise Conflict(f"{release} is not published.", code="not_published", field="release")
    inquiry.status, inquiry.release = MediaInquiry.Status.ANSWERED, release or inquiry.release
    inquiry.answer = answer or inquiry.answer
    inquiry.answered_by, inquiry.answered_at = actor.responsible_name, actor.now()
    return writing.save(actor, inquiry, "answered", f"{inquiry} answered")


@action
def log_rumor(*, actor: Actor, jic: Jic, **details: Any) -> Rumour:
    """Log a rumor."""
    actor.authorize(STAFF_JIC, jic)
    rumour = Rumour(jic=jic, heard_at=actor.now(), **details)
    return writing.save(actor, rumour, "created", f"Rumor: {rumour}")


@action
def update_rumor(*, actor: Actor, rumour: Rumour, **changes: Any) -> Rumour:
    """Edit a rumor, or link it to the release that answers it."""
    actor.authorize(STAFF_JIC, rumour)
    return writing.amend(actor, rumour, changes)


@action
def dismiss_rumor(*, actor: Actor, rumour: Rumour, reason: str = "") -> Rumour:
    """Dismiss a rumor that needs no response."""
    actor.authorize(STAFF_JIC, rumour)
    rumour.dismissed_at = actor.now()
    return writing.save(
        actor, rumour, "dismissed", writing.with_reason(f"Dismissed: {rumour}", reason)
    )
