from uuid import UUID

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import QuerySet
from django.db.models.functions import Lower

from agencies.people.models import Posting
from agencies.positions.catalog import (
    POSITIONS,
    TEAMS,
    Level,
    Position,
    element_choices,
    position_choices,
)
from core.geometry import LATITUDE, LONGITUDE
from core.records import CURRENT, Tenure
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.operations.organization.channels.models import Channel

STAGING, REHAB, BASE = "staging_manager", "rehab_manager", "base_manager"
RAPID_INTERVENTION = "rapid_intervention_leader"


class Element(IncidentRecord, Tenure):
    """A part of the organization: a section, branch, division, group, unit, facility or team."""

    subject_kind = "element"
    when_merged = WhenMerged.HAS_STEP

    position = models.CharField(
        max_length=60, choices=element_choices, help_text="The position of the element's leader."
    )
    level = models.CharField(max_length=20, choices=Level)
    name = models.CharField(max_length=120)
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="children",
        help_text="The element that this one reports to, or null if it reports to command.",
    )
    channel = models.ForeignKey(Channel, models.PROTECT, null=True, blank=True, related_name="+")
    location = models.CharField(
        max_length=500, blank=True, help_text="The element's location or boundaries."
    )
    latitude = models.FloatField(null=True, blank=True, validators=LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    geometry = models.JSONField(
        null=True, blank=True, help_text="In GeoJSON, its area, or the lines that are its breaks."
    )
    minimum = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MaxValueValidator(1000)],
        help_text="For a staging area, the number of units to keep in reserve.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                "incident", Lower("name"), condition=CURRENT, name="element_named_once"
            ),
            models.UniqueConstraint(
                fields=["incident"], condition=CURRENT & models.Q(position=BASE), name="one_base"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def post(self) -> Position:
        return POSITIONS[self.position]

    @property
    def is_team(self) -> bool:
        return self.level in TEAMS

    @property
    def lineage(self) -> list["Element"]:
        """This element, followed by each of its ancestors."""
        return [self, *(self.parent.lineage if self.parent else [])]


class Appointment(IncidentRecord, Posting):
    """A person's assignment to a position. They have its permissions until the appointment ends."""

    class Capacity(models.TextChoices):
        HOLDER = "holder"
        DEPUTY = "deputy"
        ASSISTANT = "assistant"
        TRAINEE = "trainee"

    subject_kind = "appointment"
    when_merged = WhenMerged.HAS_STEP

    position = models.CharField(max_length=60, choices=position_choices)
    element = models.ForeignKey(
        Element,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="appointments",
        help_text="The element that this position leads, or null for the command staff.",
    )
    capacity = models.CharField(max_length=20, choices=Capacity, default=Capacity.HOLDER)
    is_interim = models.BooleanField(
        default=False,
        help_text=(
            "Whether the person holds the position as the first officer to arrive, until someone "
            "else is appointed."
        ),
    )
    duties_done = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "position"],
                condition=CURRENT & models.Q(capacity="holder", element=None),
                name="one_holder_per_position",
            ),
            models.UniqueConstraint(
                fields=["element"],
                condition=CURRENT & models.Q(capacity="holder"),
                name="one_holder_per_element",
            ),
            models.UniqueConstraint(
                fields=["incident", "position", "person"],
                condition=CURRENT & models.Q(element=None),
                name="appointed_once",
            ),
            models.UniqueConstraint(
                fields=["element", "person"], condition=CURRENT, name="appointed_to_element_once"
            ),
        ]

    @property
    def post(self) -> Position:
        return POSITIONS[self.position]

    @property
    def is_holder(self) -> bool:
        return self.capacity == self.Capacity.HOLDER

    @property
    def title(self) -> str:
        if self.is_holder:
            return self.post.title
        return f"{self.get_capacity_display()} {self.post.title.lower()}"

    @property
    def full_title(self) -> str:
        """The title, plus the element's name if several elements can have this position."""
        return f"{self.title} ({self.element})" if self.post.repeats else self.title


def staff_of(incident: Incident) -> QuerySet[Appointment]:
    return Appointment.objects.current().filter(incident=incident).order_by("created_at")


def elements_of(incident: Incident) -> QuerySet[Element]:
    return Element.objects.current().filter(incident=incident).order_by("created_at")


def holder_of(incident: Incident, position: str, element: Element | None) -> Appointment | None:
    holders = staff_of(incident).filter(capacity=Appointment.Capacity.HOLDER)
    return holders.filter(position=position, element=element).first()


def supervises(person_id: UUID | None, element: Element | None) -> bool:
    """Return whether the person leads the element or any element above it."""
    if person_id is None or element is None:
        return False
    appointments = Appointment.objects.current().filter(person=person_id)
    return appointments.filter(element__in=element.lineage).exists()
