from collections.abc import Sequence
from functools import cached_property

from django.db import models

from agencies.directory.models import Agency
from agencies.jurisdictions.home import installation_zone, zone_of
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from agencies.people.models import Posting
from areacommand.centers.models import Center, Ranked
from core.records import CURRENT, Record, Ref
from incidents.base.incident.models import Incident, WhenMerged
from incidents.logistics.requests.models import ACTIVE_REQUEST, ResourceRequest
from incidents.operations.liaison.participation.models import Participation


class Eoc(Center):
    """An emergency operations center. Its staff see the incidents in its jurisdictions."""

    class Activation(models.TextChoices):
        NORMAL = "normal", "Normal operations"
        ENHANCED = "enhanced", "Enhanced watch"
        PARTIAL = "partial", "Partial activation"
        FULL = "full", "Full activation"

    subject_kind = "eoc"

    jurisdictions = models.ManyToManyField(Jurisdiction, related_name="eocs", blank=True)
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="children",
        help_text="The EOC that this one escalates to.",
    )
    department = models.ForeignKey(
        Agency,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For a department operations center, the agency that runs it.",
    )
    agencies = models.ManyToManyField(
        Agency, related_name="+", blank=True, help_text="The members of its MAC group."
    )
    activation = models.CharField(max_length=20, choices=Activation, default=Activation.NORMAL)
    activation_since = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "EOC"

    @property
    def parent_eoc_ref(self) -> Ref | None:
        return Ref(self.subject_kind, self.parent_id) if self.parent_id else None

    @property
    def lineage(self) -> list["Eoc"]:
        """This EOC, then its parent, and so on up to the top."""
        return [self, *(self.parent.lineage if self.parent else [])]

    @cached_property
    def time_zone(self) -> str:
        """The zone of the first of its places that has one, or else its parent's."""
        own = next(filter(None, map(zone_of, self.jurisdictions.order_by("code"))), "")
        return own or (self.parent.time_zone if self.parent else installation_zone())

    def is_exercising(self) -> bool:
        """Whether it has open incidents, and all that its staff can see are exercises."""
        shared = self.open_incidents().filter(is_restricted=False)
        return set(shared.values_list("nature", flat=True).distinct()) == {Incident.Nature.EXERCISE}

    def open_incidents(self) -> models.QuerySet[Incident]:
        """Return the open incidents that concern this EOC.

        These are the incidents in its jurisdictions, those with requests escalated to it, and those
        that its department participates in.
        """
        places = with_descendants(self.jurisdictions.values_list("id", flat=True))
        touching = Incident.jurisdictions.through.objects.filter(jurisdiction__in=places)
        escalated = ResourceRequest.objects.filter(ACTIVE_REQUEST, handled_by=str(self.ref))
        relevant = models.Q(id__in=touching.values("incident")) | models.Q(
            id__in=escalated.values("incident")
        )
        if self.department_id:
            own = Participation.objects.filter(agency=self.department_id, released_at=None)
            relevant |= models.Q(id__in=own.values("incident"))
        return Incident.objects.filter(relevant, status=Incident.Status.OPEN)

    def ranked(self) -> Sequence["EocPriority"]:
        return list(
            self.priorities.filter(incident__in=self.open_incidents()).order_by(
                "priority", "-updated_at"
            )
        )

    def new_priority_record(self, incident: Incident) -> "EocPriority":
        return EocPriority(eoc=self, incident=incident, priority=0)


class EocRecord(Record):
    """A record that belongs to an EOC, and whose times are shown in the EOC's zone."""

    scope_column = "eoc_id"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    @property
    def time_zone(self) -> str:
        return self.eoc.time_zone


class EocMember(Posting):
    """A person's standing role at an EOC. A manager can also add and remove staff."""

    class Role(models.TextChoices):
        STAFF = "staff"
        MANAGER = "manager"
        PIO = "pio", "Public information officer (PIO)"
        LIAISON_OFFICER = "liaison_officer", "Liaison officer"

    subject_kind = "eoc_member"
    scope_column = "eoc_id"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="members")
    role = models.CharField(max_length=20, choices=Role, default=Role.STAFF)

    class Meta:
        verbose_name = "EOC membership"
        constraints = [
            models.UniqueConstraint(
                fields=["eoc", "person"], condition=CURRENT, name="eoc_member_once"
            )
        ]


class EocPriority(Ranked):
    """The priority that an EOC gives an incident.

    Only people who can see the incident can see it.
    """

    subject_kind = "eoc_priority"
    when_merged = WhenMerged.STAYS

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="priorities")

    class Meta:
        verbose_name = "EOC priority"
        verbose_name_plural = "EOC priorities"
        constraints = [models.UniqueConstraint(fields=["eoc", "incident"], name="ranked_once")]

    def __str__(self) -> str:
        return f"Priority {self.priority}"
