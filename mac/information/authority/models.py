from django.db import models

from core.accounts.models import Account
from incidents.base.incident.models import IncidentRecord, WhenMerged
from mac.information.releases.models import VIEW_RELEASES, Release


class EocApproval(IncidentRecord):
    """An EOC manager's approval of one version of a release, or their request for changes.

    It supplies the authority that command lacks in the EOC's jurisdictions.
    """

    subject_kind = "eoc_approval"
    when_merged = WhenMerged.MOVES
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="eoc_approvals")
    version = models.PositiveIntegerField()
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    jurisdictions = models.JSONField(default=list)
    agrees = models.BooleanField()
    comment = models.TextField(max_length=2000, blank=True)
    decided_at = models.DateTimeField()

    class Meta:
        verbose_name = "EOC approval"

    def __str__(self) -> str:
        return f"{self.name} (EOC manager)"
