from agencies.people.earlier_leavers import complete_departures
from agencies.people.leaving import Departure, end_posts
from agencies.people.models import Membership
from core.access.actor import Actor
from core.accounts.models import Account
from core.accounts.revocation import on_deactivation, on_revocation
from core.journal import writing
from core.journal.locks import lock
from core.upgrading import after_upgrade

after_upgrade(complete_departures)


@on_deactivation
def end_posts_of_account(actor: Actor, account: Account) -> None:
    """The memberships and the roster entry stay, because someone can serve without an account."""
    end_posts(Departure(account.person, account, "their account was deactivated"))


@on_revocation
def withdraw_offers(actor: Actor, account: Account) -> None:
    for offer in Membership.objects.pending().filter(offered_by=account).order_by("created_at"):
        lock(offer)
        if offer.is_pending and not offer.ended_at:
            writing.end(actor, offer, f"Offer of membership to {offer.account} withdrawn")
