from typing import ClassVar
from uuid import UUID

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from core.records import Record, Scope


class AccountManager(BaseUserManager["Account"]):
    def get_by_natural_key(self, username: str | None) -> "Account":
        return self.get(username__iexact=username)


class Account(Scope, AbstractBaseUser):
    """A user account. It can be linked to a person, and it is the person who holds positions."""

    subject_kind = "account"

    USERNAME_FIELD = "username"
    can_reference_by_id = True
    # Set during a request whose token is limited to one incident: the id of that incident.
    limited_to_incident: UUID | None = None

    username = models.CharField(
        max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    name = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    is_admin = models.BooleanField(default=False, help_text="Whether it is a system administrator.")
    is_active = models.BooleanField(default=True)
    has_second_factor = models.BooleanField(default=False)
    # Links that are signed instead of stored include this time, so changing it revokes them.
    credentials_revoked_at = models.DateTimeField(null=True, blank=True)
    person = models.OneToOneField(
        settings.PERSON_MODEL, models.PROTECT, null=True, blank=True, related_name="account"
    )

    objects: ClassVar[AccountManager] = AccountManager()

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="username_in_any_case")]

    def __str__(self) -> str:
        return self.username

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        """Sign out other sessions when the second factor changes, as when the password does."""
        signed = self.password + (" with a second factor" if self.has_second_factor else "")
        return salted_hmac("session of an account", signed, secret, algorithm="sha256").hexdigest()

    @property
    def has_admin_access(self) -> bool:
        return self.is_admin and self.limited_to_incident is None

    @property
    def display_name(self) -> str:
        return self.name or self.username


class Token(Record):
    """A bearer token for the API. Only a hash of its secret is stored."""

    subject_kind = "token"
    scope_column = "account_id"
    # Available only in the action that issues the token.
    secret: str

    account = models.ForeignKey(Account, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=200, blank=True, help_text="What uses this token.")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    is_read_only = models.BooleanField(default=False)
    incident = models.UUIDField(
        null=True, blank=True, help_text="The incident that the token is limited to, if any."
    )

    def __str__(self) -> str:
        return self.name or "Token"

    @property
    def is_limited(self) -> bool:
        return self.is_read_only or self.incident is not None

    @property
    def bearer(self) -> Account:
        """The token's account, limited to the token's incident if it has one."""
        self.account.limited_to_incident = self.incident
        return self.account
