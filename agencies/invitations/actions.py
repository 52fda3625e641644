from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.invitations.models import Invitation, find_invitation
from agencies.invitations.standing_roles import standing_roles
from agencies.people.actions import add_member
from agencies.people.models import Person
from agencies.people.rules import require_still_with_agency
from core.access.actor import Actor
from core.access.models import Grant
from core.access.policy import Viewer
from core.access.roles import MANAGE, person_holder
from core.accounts.actions import create_account
from core.accounts.models import Account
from core.accounts.secrets import digest_of, new_secret
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.link_secrets import secret_for
from core.problems import Conflict, Forbidden, Invalid
from core.records import SYSTEM, VIEW
from core.times import choose_expiry

DEFAULT_LIFETIME = timedelta(days=7)
MAX_LIFETIME = timedelta(days=30)


@action
def invite(
    *,
    actor: Actor,
    agency: Agency,
    person: Person | None = None,
    name: str = "",
    expires_at: datetime | None = None,
    can_be_shown_again: bool = False,
    **details: Any,
) -> Invitation:
    """Invite someone to join an agency. The link's secret is shown only in this response."""
    actor.authorize(MANAGE, agency)
    if person:
        _ensure_invitable(actor, person, agency)
    elif not name:
        raise Invalid(
            "Enter the name of the person you are inviting.", code="required", field="name"
        )
    invitation = Invitation(
        agency=agency,
        person=person,
        name=person.name if person else name,
        invited_by=actor.account,
        expires_at=choose_expiry(expires_at, usual=DEFAULT_LIFETIME, longest=MAX_LIFETIME),
        **details,
    )
    if invitation.standing_role:
        invitation.eoc = standing_roles().choose_eoc(actor, invitation.eoc)
    elif invitation.eoc:
        raise Invalid("Choose their role at that EOC.", code="required", field="standing_role")
    # A secret that is derived from the id is not stored either, but MACS can work it out again.
    invitation.secret = secret_for(invitation) if can_be_shown_again else new_secret()
    invitation.digest = digest_of(invitation.secret)
    return writing.save(actor, invitation, "issued", f"{invitation} issued")


@action
def revoke_invitation(*, actor: Actor, invitation: Invitation) -> Invitation:
    """Withdraw an invitation that has not been used."""
    actor.authorize(MANAGE, invitation)
    if invitation.accepted_at:
        raise Conflict(
            f"{invitation.name} has already joined.",
            code="already_ended",
            next_step="End the membership instead.",
        )
    if invitation.revoked_at:
        return invitation
    invitation.revoked_at = timezone.now()
    return writing.save(actor, invitation, "revoked", f"{invitation} withdrawn")


@action
def accept_invitation(*, secret: str, username: str, password: str) -> Account:
    """Create the account for an invitation. The secret is the only authorization needed."""
    lock_scopes(SYSTEM, find_invitation(secret).scope)
    # Read the invitation again under the lock, so that the link works only once.
    invitation = find_invitation(secret)
    if invitation.person:
        _ensure_invitable(Actor(invitation.invited_by), invitation.person, invitation.agency)
    by_link = Actor(None, system_name=str(invitation))
    account = create_account(
        actor=by_link,
        username=username,
        password=password,
        name=invitation.name,
        person=invitation.person,
    )
    add_member(actor=by_link, agency=invitation.agency, account=account, role=invitation.role)
    if invitation.standing_role and account.person:
        standing_roles().appoint(by_link, invitation, account.person)
    invitation.accepted_at = timezone.now()
    writing.save(Actor(account), invitation, "accepted", f"{invitation} accepted as {account}")
    return account


def _ensure_invitable(sender: Actor, person: Person, agency: Agency) -> None:
    if person.agency_id != agency.id:
        raise Invalid(f"That person is not on the roster of {agency}.", field="person")
    require_still_with_agency(person)
    if Account.objects.filter(person=person).exists():
        raise Conflict(
            f"{person} already has an account.",
            code="already_exists",
            field="person",
            next_step="Add that account as a member.",
        )
    # The sender could use the link themselves, so the new account must not have access to anything
    # that the sender cannot already see.
    if sender.account and not sender.is_admin:
        grants = Grant.objects.filter(holder=person_holder(person.id))
        if grants.exclude(scope_id__in=Viewer.of(sender.account).scopes_with(VIEW)).exists():
            raise Forbidden(
                f"{person} holds a position that only a MACS administrator can link to an account.",
                field="person",
                next_step="Ask a MACS administrator to send the invitation.",
            )
