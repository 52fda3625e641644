from django.db.models import QuerySet
from django.utils import timezone

from agencies.invitations.models import Invitation
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.accounts.secrets import digest_of
from core.problems import NotFound


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        accepted_at=None, revoked_at=None, expires_at__gt=timezone.now()
    )


def invitation_with(secret: str) -> Invitation:
    invitation = open_invitations().filter(digest=digest_of(secret)).first()
    if invitation is None or not _sender_may_still_invite(invitation):
        raise NotFound(
            "This invitation has expired, or has been used or withdrawn.",
            next_step="Ask your agency's administrator for a new one.",
        )
    return invitation


def _sender_may_still_invite(invitation: Invitation) -> bool:
    # Without this check, an administrator could save a link and regain access after being removed.
    sender = invitation.invited_by
    return (sender is None or sender.is_active) and Actor(sender).may(MANAGE, invitation)
