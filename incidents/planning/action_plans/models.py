from django.db import models

from core.accounts.models import Account
from core.records import Tenure
from incidents.base.attachments.models import Attachment, StoredFile
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.command.commanders.models import Decision
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn


def _text_field(help_text: str = "") -> "models.TextField[str, str]":
    return models.TextField(max_length=20_000, blank=True, help_text=help_text)


# The text that carries over to the next period. Weather and command emphasis do not.
CARRIED_OVER_FIELDS = [
    "safety_message",
    "site_safety_plan",
    "radio_instructions",
    "medical_procedures",
]


class ActionPlan(IncidentRecord):
    """The incident action plan for one period. Once approved it never changes."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        APPROVED = "approved"
        IN_FORCE = "in_force", "In force"
        SUPERSEDED = "superseded"
        DISCARDED = "discarded"

    subject_kind = "action_plan"
    when_merged = WhenMerged.STAYS

    operational_period = models.ForeignKey(OperationalPeriod, models.PROTECT, related_name="plans")
    amendment = models.PositiveSmallIntegerField(
        default=0, help_text="The amendment number, or 0 for a period's first plan."
    )
    version = models.PositiveIntegerField(
        default=1, help_text="Increases with each change to what the draft prints."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    emphasis = _text_field("The command emphasis for the period.")
    weather = _text_field("The weather and general situational awareness.")
    safety_message = _text_field()
    site_safety_plan = models.CharField(
        max_length=500, blank=True, help_text="The location of the site safety plan, if any."
    )
    radio_instructions = _text_field()
    medical_procedures = _text_field()
    attachments = models.ManyToManyField(Attachment, related_name="+", blank=True)
    authors = models.ManyToManyField(Account, related_name="+", blank=True)
    prepared_by = models.CharField(max_length=200, blank=True)
    awaiting = models.JSONField(default=list, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    # When text was last copied from an earlier plan, and the hours that this plan was written for.
    carried_at = models.DateTimeField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    # True if MACS discarded the draft because its period was over. Its text still carries forward.
    has_lapsed = models.BooleanField(default=False)
    # A hash of what this version prints. Blank until that is worked out, and not in the journal.
    content_digest = models.CharField(max_length=64, blank=True)
    digest = models.CharField(
        max_length=64, blank=True, help_text="The SHA-256 hash of the plan's forms, as approved."
    )
    pdf_digest = models.CharField(
        max_length=64,
        blank=True,
        help_text="The SHA-256 hash of the approved PDF. Blank until that has been made, or if "
        "version 0.1.0 made it.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["operational_period"],
                condition=models.Q(status="draft"),
                name="one_draft_plan",
            ),
            models.UniqueConstraint(
                fields=["incident"], condition=models.Q(status="in_force"), name="one_plan_in_force"
            ),
        ]

    def __str__(self) -> str:
        amendment = f", amendment {self.amendment}" if self.amendment else ""
        return f"Action plan for period {self.operational_period.number}{amendment}"

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @property
    def fits_its_period(self) -> bool:
        period = self.operational_period
        return (self.starts_at, self.ends_at) == (period.starts_at, period.ends_at)


class FrozenPlan(models.Model):
    """The content of an approved plan, and its PDF once that has been rendered."""

    plan = models.OneToOneField(ActionPlan, models.PROTECT, primary_key=True, related_name="frozen")
    document = models.TextField()
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.plan)


class PlanApproval(Decision):
    """A commander's approval of one version of a plan, or their request for changes."""

    subject_kind = "plan_approval"
    when_merged = WhenMerged.STAYS

    action_plan = models.ForeignKey(ActionPlan, models.PROTECT, related_name="approvals")


class WorkAssignment(IncidentRecord, Tenure):
    """The work and resources that a plan assigns to one division, group or staging area."""

    subject_kind = "work_assignment"
    when_merged = WhenMerged.STAYS

    action_plan = models.ForeignKey(ActionPlan, models.PROTECT, related_name="assignments")
    element = models.ForeignKey(Element, models.PROTECT, related_name="+")
    work = _text_field()
    instructions = _text_field()
    hazards = _text_field()
    mitigations = _text_field()
    equipment = models.CharField(
        max_length=500, blank=True, help_text="Special equipment and supplies."
    )
    report_to = models.CharField(max_length=500, blank=True)
    needs = models.JSONField(default=dict, blank=True)
    units = models.ManyToManyField(CheckIn, related_name="+", blank=True)

    def __str__(self) -> str:
        return f"Assignment of {self.element}"


class MedicalService(IncidentRecord, Tenure):
    """An aid station, ambulance or hospital for injured responders."""

    class Kind(models.TextChoices):
        AID_STATION = "aid_station", "Aid station"
        AMBULANCE = "ambulance"
        HOSPITAL = "hospital"

    subject_kind = "medical_service"
    when_merged = WhenMerged.MOVES

    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=200)
    location = models.CharField(max_length=500, blank=True)
    contact = models.CharField(max_length=200, blank=True)
    capability = models.CharField(
        max_length=200, blank=True, help_text="Such as paramedics, ALS, trauma level 2, helipad."
    )
    travel_time = models.CharField(max_length=100, blank=True, help_text="By air and by ground.")

    def __str__(self) -> str:
        return self.name
