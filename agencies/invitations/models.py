from django.db import models
from django.db.models import QuerySet
from django.utils import timezone

from agencies.directory.models import Agency
from agencies.people.models import Membership, Person
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.accounts.secrets import digest_of
from core.problems import NotFound
from core.records import Record


class Invitation(Record):
    """A single-use link that creates an account in an agency. Only its digest is stored."""

    class StandingRole(models.TextChoices):
        PIO = "pio", "Public information officer (PIO)"
        LIAISON_OFFICER = "liaison_officer", "Liaison officer"
        EOC_STAFF = "eoc_staff", "EOC staff"

    subject_kind = "invitation"
    scope_column = "agency_id"
    read_right = MANAGE

    # Known only to the action that issues the invitation.
    secret: str

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="invitations")
    name = models.CharField(max_length=200, help_text="The name of the person invited.")
    person = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Someone on the agency's roster, whose positions the new account will hold.",
    )
    role = models.CharField(max_length=20, choices=Membership.Role, default=Membership.Role.MEMBER)
    standing_role = models.CharField(
        max_length=20,
        choices=StandingRole,
        blank=True,
        help_text="A role at an EOC, which works at every incident in its area.",
    )
    eoc = models.UUIDField(
        null=True,
        blank=True,
        help_text="The EOC of the standing role. Defaults to the only one that you manage.",
    )
    invited_by = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    accepted_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Invitation for {self.name}"


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        accepted_at=None, revoked_at=None, expires_at__gt=timezone.now()
    )


def find_invitation(secret: str) -> Invitation:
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
