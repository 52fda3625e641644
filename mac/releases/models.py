from django.db import models

from core.accounts.models import Account
from incidents.command.models import Decision
from incidents.register.models import IncidentRecord

# Unapproved words reach only those who write, approve or coordinate them.
VIEW_RELEASES = "view_releases"


class Wording(models.Model):
    """Everything in a release that the public reads, and so everything that command approves."""

    class Kind(models.TextChoices):
        NEWS_RELEASE = "news_release", "News release"
        ADVISORY = "advisory"
        EVACUATION_NOTICE = "evacuation_notice", "Evacuation notice"
        SHELTER_NOTICE = "shelter_notice", "Shelter notice"

    kind = models.CharField(max_length=30, choices=Kind, default=Kind.NEWS_RELEASE)
    title = models.CharField(max_length=200)
    body = models.TextField(max_length=20_000, help_text="Plain text.")
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.title


class Release(Wording, IncidentRecord):
    """A message to the public, in its latest version."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        SUBMITTED = "submitted", "Awaiting approval"
        APPROVED = "approved"
        PUBLISHED = "published"
        RETRACTED = "retracted"
        DISCARDED = "discarded"

    read_right = VIEW_RELEASES

    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    awaiting = models.JSONField(default=list, blank=True)
    is_exercise = models.BooleanField()
    published_at = models.DateTimeField(null=True, blank=True, db_index=True)
    retracted_at = models.DateTimeField(null=True, blank=True)


UNPUBLISHED = (Release.Status.DRAFT, Release.Status.SUBMITTED, Release.Status.APPROVED)


class ReleaseVersion(Wording, IncidentRecord):
    """A release's words as someone saved them. It is never edited."""

    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="versions")
    author = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    author_name = models.CharField(max_length=200)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["release", "version"], name="release_version_once")
        ]


class Approval(Decision):
    """A commander's approval of one version of a release, or their request for changes."""

    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="approvals")
