from django.db import models
from django.db.models import QuerySet

from agencies.directory.models import Agency
from agencies.people.models import Membership
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.encryption import cipher_for
from core.records import CURRENT, Tenure

PURPOSE = "client secret"


class IdentityProvider(Tenure):
    """An OpenID Connect provider through which an agency's members may sign in."""

    subject_kind = "identity_provider"
    scope_column = "agency_id"
    read_right = MANAGE

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="identity_providers")
    name = models.CharField(max_length=200, help_text="The name shown on the sign-in page.")
    issuer = models.URLField(
        max_length=500,
        help_text="The provider's base URL, which contains its /.well-known/ folder.",
    )
    client_id = models.CharField(max_length=191)
    encrypted_secret = models.TextField()

    def __str__(self) -> str:
        return self.name

    @property
    def client_secret(self) -> str:
        return cipher_for(PURPOSE).decrypt(self.encrypted_secret).decode()

    @client_secret.setter
    def client_secret(self, secret: str) -> None:
        self.encrypted_secret = cipher_for(PURPOSE).encrypt(secret.encode()).decode()

    @property
    def callback_path(self) -> str:
        return f"/sign-in/through/{self.id}/callback/"


class LinkedIdentity(Tenure):
    """An account owner's identity at a provider. The owner links it while signed in to both."""

    subject_kind = "linked_identity"
    scope_column = "account_id"

    account = models.ForeignKey(Account, models.PROTECT, related_name="linked_identities")
    provider = models.ForeignKey(IdentityProvider, models.PROTECT, related_name="+")
    subject = models.CharField(max_length=255, help_text="The provider's `sub`.")

    class Meta:
        verbose_name_plural = "linked identities"
        constraints = [
            models.UniqueConstraint(
                fields=["provider", "subject"], condition=CURRENT, name="identity_linked_once"
            )
        ]

    def __str__(self) -> str:
        return f"Sign-in through {self.provider}"


def providers_for(account: Account) -> QuerySet[IdentityProvider]:
    """Return the providers of the agencies that the account is currently a member of."""
    agencies = Membership.objects.current().filter(account=account).values("agency")
    return IdentityProvider.objects.current().filter(agency__in=agencies).order_by("name")


def find_linked_account(provider: IdentityProvider, subject: str) -> Account | None:
    links = LinkedIdentity.objects.current().filter(provider=provider, subject=subject)
    link = links.filter(account__is_active=True).first()
    return link.account if link and provider in providers_for(link.account) else None
