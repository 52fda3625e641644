from django.db import models

from core.accounts.models import Account
from core.records import CURRENT, Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class EmergencyAccess(IncidentRecord, Tenure):
    """Temporary access that an executive or an administrator took to a restricted incident."""

    subject_kind = "emergency_access"
    when_merged = WhenMerged.STAYS

    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    reason = models.TextField(max_length=2000)
    expires_at = models.DateTimeField()

    class Meta:
        verbose_name_plural = "emergency accesses"
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "account"], condition=CURRENT, name="emergency_access_once"
            )
        ]

    def __str__(self) -> str:
        return f"Emergency access for {self.name}"
