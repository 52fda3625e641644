from django.db.models import Q

from agencies.invitations.actions import revoke_invitation
from agencies.invitations.models import Invitation, open_invitations
from agencies.people.models import Membership
from agencies.people.posts import ends_on_leaving, responsible
from core.access.actor import MACS, Actor
from core.accounts.models import Account
from core.accounts.revocation import on_revocation
from core.journal.following import follows


@ends_on_leaving(
    Invitation,
    in_effect=Q(accepted_at=None, revoked_at=None),
    agencies=lambda invitation: responsible(invitation.agency_id),
)
def revoke_invitation_of_leaver(invitation: Invitation, reason: str) -> None:
    revoke_invitation(actor=MACS, invitation=invitation)


@follows(Membership)
def revoke_invitations_from_former_member(membership: Membership) -> None:
    if membership.ended_at and not membership.is_pending:
        _revoke_all(MACS, Q(invited_by=membership.account_id, agency=membership.agency_id))


@on_revocation
def revoke_invitations_from_account(actor: Actor, account: Account) -> None:
    _revoke_all(actor.as_system(), Q(invited_by=account))


def _revoke_all(actor: Actor, condition: Q) -> None:
    for invitation in open_invitations().filter(condition).order_by("created_at"):
        revoke_invitation(actor=actor, invitation=invitation)
