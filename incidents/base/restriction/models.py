from django.db import models

from core.accounts.models import Account
from core.records import CURRENT, Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class NamedAccount(IncidentRecord, Tenure):
    """An account with named access to an incident, which applies even while it is restricted."""

    subject_kind = "named_account"
    when_merged = WhenMerged.STAYS

    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    is_custodian = models.BooleanField(
        default=False,
        help_text="A custodian has a dispatcher's rights and can grant access to others.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "account"], condition=CURRENT, name="account_named_once"
            )
        ]

    def __str__(self) -> str:
        return self.name
