from django.db.models import QuerySet

from agencies.people.models import Membership
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from core.accounts.models import Account


def providers_for(account: Account) -> QuerySet[IdentityProvider]:
    """Return the providers of the agencies that the account is currently a member of."""
    agencies = Membership.objects.current().filter(account=account).values("agency")
    return IdentityProvider.objects.current().filter(agency__in=agencies).order_by("name")


def account_known_as(provider: IdentityProvider, subject: str) -> Account | None:
    links = LinkedIdentity.objects.current().filter(provider=provider, subject=subject)
    link = links.filter(account__is_active=True).first()
    return link.account if link and provider in providers_for(link.account) else None
