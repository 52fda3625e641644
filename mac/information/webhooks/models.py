from base64 import b64encode

from django.db import models
from django.utils.crypto import salted_hmac

from core.accounts.models import Account
from core.records import Tenure
from mac.information.releases.published import ENDINGS, PUBLISHED


def about_releases() -> list[str]:
    return [PUBLISHED, *ENDINGS]


class Webhook(Tenure):
    """A URL that receives the events that an account can see, signed and in order."""

    subject_kind = "webhook"
    scope_column = "account_id"

    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200, blank=True)
    url = models.CharField(max_length=2000)
    event_types = models.JSONField(default=about_releases)
    scopes = models.JSONField(default=list, blank=True)
    takes_exercises = models.BooleanField(default=False)
    error = models.TextField(blank=True, help_text="Why the last delivery failed.")
    is_paused = models.BooleanField(
        default=False, help_text="True if MACS stopped retrying. Use `retry/` to resume."
    )
    # The last event that was considered. It is not journaled, because it changes with every event.
    cursor = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name or "Webhook"

    @property
    def key(self) -> bytes:
        """The key is derived from the installation's secret, so that it need not be stored."""
        return salted_hmac("webhook", self.id.hex, algorithm="sha256").digest()

    @property
    def secret(self) -> str:
        return f"whsec_{b64encode(self.key).decode()}"
