from agencies.sign_on.actions import unlink_identity
from agencies.sign_on.models import LinkedIdentity
from core.access.actor import Actor
from core.accounts.models import Account
from core.accounts.revocation import on_revocation


@on_revocation
def unlink_identities(actor: Actor, account: Account) -> None:
    for link in LinkedIdentity.current_in(account).order_by("created_at"):
        unlink_identity(actor=actor.as_system(), linked_identity=link)
