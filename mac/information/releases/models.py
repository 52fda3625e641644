from dataclasses import dataclass
from typing import Any

from django.db import models

from agencies.directory.models import Agency
from agencies.people.models import Person
from core.accounts.models import Account
from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.command.commanders.models import Commander, Decision
from mac.information.releases.languages import LANGUAGES, RIGHT_TO_LEFT

# Unapproved text is visible only to people who write, approve or coordinate releases.
VIEW_RELEASES = "view_releases"
TEXT_FIELDS = ["title", "body", "wireless_text", "wireless_long_text"]


@dataclass(frozen=True)
class Text:
    """A release in one language."""

    language: str
    title: str
    body: str
    wireless_text: str = ""
    wireless_long_text: str = ""
    # True for a translation whose original has been edited since it was saved.
    is_outdated: bool = False

    @property
    def language_name(self) -> str:
        return LANGUAGES[self.language]

    @property
    def direction(self) -> str:
        return "rtl" if self.language in RIGHT_TO_LEFT else "ltr"

    @property
    def words(self) -> str:
        return "\n".join(getattr(self, name) for name in TEXT_FIELDS)


class Wording(models.Model):
    """Everything in a release that the public reads, which is what command approves."""

    class Kind(models.TextChoices):
        NEWS_RELEASE = "news_release", "News release"
        ADVISORY = "advisory"
        EVACUATION_NOTICE = "evacuation_notice", "Evacuation notice"
        SHELTER_NOTICE = "shelter_notice", "Shelter notice"
        TALKING_POINTS = "talking_points", "Talking points"
        SOCIAL_POST = "social_post", "Social post"

    kind = models.CharField(max_length=30, choices=Kind, default=Kind.NEWS_RELEASE)
    language = models.CharField(max_length=20, choices=LANGUAGES, default="en")
    title = models.CharField(max_length=200)
    body = models.TextField(max_length=20_000, help_text="Plain text.")
    wireless_text = models.TextField(
        max_length=1000, blank=True, help_text="For an alert. At most 90 characters can be sent."
    )
    wireless_long_text = models.TextField(
        max_length=1000, blank=True, help_text="For an alert. At most 360 characters can be sent."
    )
    translations = models.JSONField(default=list, blank=True)
    topics = models.JSONField(default=list, blank=True)
    alert = models.JSONField(null=True, blank=True)
    attachments = models.JSONField(default=list, blank=True)
    # The zones of a zone notice, and the status that it gives them.
    evacuation = models.JSONField(null=True, blank=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.title

    @property
    def texts(self) -> list[Text]:
        """The original text, followed by its translations."""
        original = Text(self.language, *(getattr(self, name) for name in TEXT_FIELDS))
        return [original, *(Text(**each) for each in self.translations)]

    def text_in(self, language: str) -> Text | None:
        return next((each for each in self.texts if each.language == language), None)


WORDING_FIELDS = [
    "kind",
    "language",
    *TEXT_FIELDS,
    "translations",
    "topics",
    "alert",
    "attachments",
    "evacuation",
]


class Release(Wording, IncidentRecord):
    """A message to the public, in its latest version."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        SUBMITTED = "submitted", "Awaiting approval"
        APPROVED = "approved"
        PUBLISHED = "published"
        CORRECTED = "corrected"
        RETRACTED = "retracted"
        DISCARDED = "discarded"

    subject_kind = "release"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    awaiting = models.JSONField(default=list, blank=True)
    is_exercise = models.BooleanField()
    published_at = models.DateTimeField(null=True, blank=True, db_index=True)
    issuer = models.CharField(
        max_length=300, blank=True, help_text="The lead agency at the time of publication."
    )
    retracted_at = models.DateTimeField(null=True, blank=True)
    uncleared = models.JSONField(default=list, blank=True)

    is_template = models.BooleanField(
        default=False,
        help_text="A template is never published itself. Approving it pre-approves its text.",
    )
    template = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The template that this release was drafted from.",
    )
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    is_lifting = models.BooleanField(
        default=False, help_text="True if it was drafted to lift the notice that it `corrects`."
    )
    replaced_by = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="replaced",
        help_text="The later notice that gave all of this one's zones a new status.",
    )

    publish_at = models.DateTimeField(
        null=True, blank=True, help_text="The scheduled publication time."
    )
    scheduled_by = models.ForeignKey(
        Account, models.PROTECT, null=True, blank=True, related_name="+"
    )
    confirmed_counties = models.JSONField(default=list, blank=True)
    held_because = models.TextField(
        blank=True, help_text="Why the release was not published at its scheduled time."
    )
    reach = models.JSONField(
        null=True,
        blank=True,
        help_text="The jurisdictions that it was published for. Their EOCs can retract it.",
    )

    @property
    def is_public(self) -> bool:
        return self.kind != self.Kind.TALKING_POINTS

    @property
    def is_for_life_safety(self) -> bool:
        return bool(self.alert or self.evacuation) or self.kind in LIFE_SAFETY

    @property
    def evacuation_terms(self) -> dict[str, Any]:
        """The `evacuation` of a release that is known to be a zone notice."""
        return dict[str, Any]() if self.evacuation is None else self.evacuation

    @property
    def public_evacuation(self) -> dict[str, Any] | None:
        """The reason for an override may tell of a restricted incident."""
        return self.evacuation_terms | {"override": None} if self.evacuation else None

    @property
    def is_all_clear(self) -> bool:
        if self.evacuation:
            return self.evacuation["status"] in {"lifted", "normal"}
        return bool(self.alert and self.alert["response"] == "AllClear")

    @property
    def can_be_lifted(self) -> bool:
        """A zone notice is lifted through its zones instead."""
        is_notice = self.is_for_life_safety and not (self.evacuation or self.is_all_clear)
        return is_notice and self.status == self.Status.PUBLISHED

    @property
    def lifts(self) -> bool:
        """A draft that was edited into a new order does not lift anything."""
        return self.is_lifting and (self.is_all_clear or not self.is_for_life_safety)

    @property
    def public_path(self) -> str:
        return f"{public_root(self.is_exercise)}releases/{self.id}/"


def public_root(is_exercise: bool) -> str:
    return "/public/exercise/" if is_exercise else "/public/"


LIFE_SAFETY = {Release.Kind.EVACUATION_NOTICE, Release.Kind.SHELTER_NOTICE}
UNPUBLISHED = (Release.Status.DRAFT, Release.Status.SUBMITTED, Release.Status.APPROVED)


class ReleaseVersion(Wording, IncidentRecord):
    """One saved version of a release. It is never edited."""

    subject_kind = "release_version"
    when_merged = WhenMerged.HAS_STEP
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

    subject_kind = "approval"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="approvals")
    is_delegated = models.BooleanField(
        default=False, help_text="True if the commanders' joint delegate made this decision."
    )


class ApprovalDelegation(IncidentRecord, Tenure):
    """A commander's delegation of release approval.

    It takes effect once every commander names the same person.
    """

    subject_kind = "approval_delegation"
    when_merged = WhenMerged.STAYS
    read_right = VIEW_RELEASES

    commander = models.ForeignKey(Commander, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return f"{self.name} approves releases for {self.commander}"


class RestrictedTopic(IncidentRecord, Tenure):
    """A topic that no release may mention without separate clearance from command."""

    subject_kind = "restricted_topic"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    name = models.CharField(max_length=100)
    words = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return self.name


class TopicClearance(Decision):
    """A commander's clearance for one version of a release to mention restricted topics."""

    subject_kind = "topic_clearance"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="clearances")
    topics = models.JSONField(default=list)


class ReleaseComment(IncidentRecord):
    subject_kind = "release_comment"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="comments")
    version = models.PositiveIntegerField()
    author_name = models.CharField(max_length=200)
    text = models.TextField(max_length=2000)

    def __str__(self) -> str:
        return self.text


class AgencyReview(IncidentRecord):
    """An agency's opinion of a release. It advises command and is not binding."""

    class Status(models.TextChoices):
        ASKED = "asked"
        AGREES = "agrees"
        OBJECTS = "objects"

    subject_kind = "agency_review"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_RELEASES

    release = models.ForeignKey(Release, models.PROTECT, related_name="reviews")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    status = models.CharField(max_length=20, choices=Status, default=Status.ASKED)
    version = models.PositiveIntegerField(
        null=True, blank=True, help_text="The version that the agency reviewed."
    )
    answered_by = models.CharField(max_length=200, blank=True)
    comment = models.TextField(max_length=2000, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["release", "agency"], name="one_review_per_agency")
        ]

    def __str__(self) -> str:
        return f"Review by {self.agency}"
