from django.db import models

from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged
from mac.information.jic.models import JicRecord
from mac.information.releases.models import VIEW_RELEASES, Release

MAX_ADDRESSES = 1000


class MailingList(JicRecord, Tenure):
    """The addresses that are emailed each release for the incidents that a JIC serves."""

    subject_kind = "mailing_list"

    name = models.CharField(max_length=200)
    addresses = models.JSONField(default=list, blank=True)
    kinds = models.JSONField(default=list, blank=True)
    takes_exercises = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class Mailing(IncidentRecord):
    """The emailing of a release, or of its retraction notice, to one list."""

    subject_kind = "mailing"
    when_merged = WhenMerged.MOVES
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="mailings")
    mailing_list = models.ForeignKey(MailingList, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200, help_text="The mailing list's name.")
    is_retraction = models.BooleanField(default=False)
    waiting = models.PositiveIntegerField(default=0)
    delivered = models.PositiveIntegerField(default=0, help_text="Accepted by the mail server.")
    failed = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True, help_text="Why an email has not been delivered.")

    def __str__(self) -> str:
        return f"Mailing to {self.name}"
