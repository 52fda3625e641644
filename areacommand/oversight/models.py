from collections.abc import Sequence

from django.db import models

from areacommand.centers.models import Center, Ranked
from core.records import CURRENT, Ref, Tenure
from core.times import validate_time_zone
from incidents.base.incident.models import Incident, WhenMerged

# An area commander's duties, roughly in the order in which they arise.
DUTIES = [
    "Get the agency executives' expectations, concerns and constraints",
    "Get their delegation of authority in writing",
    "In a unified area command, agree on how the commanders will work together",
    "Delegate authority to each incident commander",
    "Set the meeting schedule",
    "Choose locations for the area command and its base",
    "Appoint a small staff, and any specialists",
    "Read each incident's briefing and action plan",
    "Meet with all the incident commanders together",
    "Compare their objectives, channels and airspace",
    "Identify the critical resources, and set priorities for them",
    "Tell the executives if any of their expectations cannot be met",
    "Decide how requests, releases and demobilization are approved",
    "Keep a decision log",
]


class AreaCommand(Center, Tenure):
    """Oversees several incidents and sets priorities among them. It does not direct tactics."""

    subject_kind = "area_command"

    convener = models.CharField(
        max_length=80,
        blank=True,
        help_text="The EOC or agency that established it and can run it: `eoc:ID` or `agency:ID`.",
    )
    base = models.CharField(
        max_length=500, blank=True, help_text="Where resources for its incidents report."
    )
    time_zone = models.CharField(
        max_length=64,
        default="UTC",
        validators=[validate_time_zone],
        help_text="Defaults to the time zone of its first incident.",
    )
    objectives = models.JSONField(default=list, blank=True)
    is_unified = models.BooleanField(
        default=False, help_text="Whether it has more than one area commander."
    )
    working_agreement = models.TextField(
        max_length=10_000, blank=True, help_text="How its commanders work together."
    )
    agreement_version = models.PositiveIntegerField(default=0)
    agreed_by = models.JSONField(default=list, blank=True)
    duties_done = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = "area command"

    @property
    def parent_eoc_ref(self) -> Ref | None:
        return Ref.parse(self.convener) if self.convener.startswith("eoc:") else None

    def open_incidents(self) -> models.QuerySet[Incident]:
        overseen = self.area_incidents.current().values("incident")
        return Incident.objects.filter(status=Incident.Status.OPEN, id__in=overseen)

    def ranked(self) -> Sequence["AreaIncident"]:
        return list(self.area_incidents.current().order_by("priority"))

    def new_priority_record(self, incident: Incident) -> "AreaIncident":
        last = self.area_incidents.current().count() + 1
        return AreaIncident(area_command=self, incident=incident, priority=last)


class AreaIncident(Ranked, Tenure):
    """An incident's time under an area command. Visible only to those who can see the incident."""

    subject_kind = "area_incident"
    when_merged = WhenMerged.HAS_STEP

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="area_incidents")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="one_area_command")
        ]

    def __str__(self) -> str:
        return f"{self.incident} under {self.area_command}"


def area_command_over(incident: Incident) -> AreaCommand | None:
    """Return the incident's area command. A restricted incident is hidden from it, so has none."""
    return None if incident.is_restricted else approving_area_command(incident)


def approving_area_command(incident: Incident) -> AreaCommand | None:
    """Return the area command that approves critical resources, even after a restriction."""
    over = {"area_incidents__incident": incident, "area_incidents__ended_at": None}
    return AreaCommand.objects.filter(**over).first()
