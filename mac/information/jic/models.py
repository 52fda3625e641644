from django.db import models

from agencies.people.models import Posting
from areacommand.oversight.models import AreaCommand
from core.records import CURRENT, Record, Ref, Scope, Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class Jic(Scope):
    """A Joint Information Center, whose members draft releases for the incidents it serves."""

    subject_kind = "jic"

    name = models.CharField(max_length=200)
    convener = models.CharField(
        max_length=80,
        blank=True,
        help_text="Who set up the JIC and can manage it: `eoc:ID` or `agency:ID`.",
    )
    location = models.CharField(max_length=500, blank=True)
    area_command = models.ForeignKey(
        AreaCommand,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The area command whose incidents the JIC serves, including any added later.",
    )
    is_standing = models.BooleanField(
        default=False,
        help_text="It serves each incident in its convening EOC's area that has no other JIC.",
    )
    ended_at = models.DateTimeField(null=True, blank=True, help_text="When it stood down.")

    class Meta:
        verbose_name = "Joint Information Center"

    def __str__(self) -> str:
        return self.name

    @property
    def convening_eoc(self) -> Ref | None:
        return Ref.parse(self.convener) if self.convener.startswith("eoc:") else None

    @property
    def last_members(self) -> "models.QuerySet[JicMember]":
        """The current members, or those who were members when it stood down."""
        return self.members.filter(ended_at=self.ended_at).order_by("created_at")


class JicRecord(Record):
    scope_column = "jic_id"

    jic = models.ForeignKey(Jic, models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class JicSite(JicRecord, Tenure):
    """An additional site that a JIC works from."""

    subject_kind = "jic_site"

    name = models.CharField(max_length=200)
    location = models.CharField(max_length=500, blank=True)
    contact = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.name


class JicMember(Posting):
    """A person's membership in a JIC. A lead can also publish releases and manage members."""

    class Role(models.TextChoices):
        MEMBER = "member"
        LEAD = "lead"

    subject_kind = "jic_member"
    scope_column = "jic_id"

    jic = models.ForeignKey(Jic, models.PROTECT, related_name="members")
    role = models.CharField(max_length=20, choices=Role, default=Role.MEMBER)
    site = models.ForeignKey(JicSite, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = "JIC membership"
        constraints = [
            models.UniqueConstraint(
                fields=["jic", "person"], condition=CURRENT, name="jic_member_once"
            )
        ]


class JicIncident(IncidentRecord, Tenure):
    """The period during which a Joint Information Center serves an incident."""

    subject_kind = "jic_incident"
    when_merged = WhenMerged.HAS_STEP

    jic = models.ForeignKey(Jic, models.PROTECT, related_name="jic_incidents")
    is_automatic = models.BooleanField(
        default=False,
        help_text="A standing JIC's service, which nobody has chosen to start or to end.",
    )

    class Meta:
        verbose_name = "JIC's service to an incident"
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="one_jic")
        ]

    def __str__(self) -> str:
        return f"{self.jic} for {self.incident}"
