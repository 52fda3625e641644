from django.db import models

from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.command.commanders.models import Command
from incidents.operations.organization.chart.models import Element


def _line(help_text: str = "") -> "models.CharField[str, str]":
    return models.CharField(max_length=500, blank=True, help_text=help_text)


class InitialReport(IncidentRecord):
    """The first unit's size-up and actions. An incident has one initial report."""

    class Conditions(models.TextChoices):
        NOTHING_SHOWING = "nothing_showing", "Nothing showing"
        SMOKE_SHOWING = "smoke_showing", "Smoke showing"
        WORKING = "working", "Working incident"
        FULLY_INVOLVED = "fully_involved", "Fully involved"

    subject_kind = "initial_report"
    when_merged = WhenMerged.HAS_STEP

    unit = models.CharField(
        max_length=200, help_text="The call sign of the unit that gave the report."
    )
    place = _line()
    occupancy = _line()
    construction = _line()
    conditions = models.CharField(max_length=20, choices=Conditions, blank=True)
    description = models.TextField(max_length=2000, blank=True)
    side_alpha = _line("Which side is Alpha, if not the address side.")
    water_supply = _line()
    accountability_location = _line()
    mode = models.CharField(max_length=30, blank=True)
    strategy = models.CharField(max_length=20, choices=Command.Strategy, blank=True)
    reported_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["incident"], name="one_initial_report")]

    def __str__(self) -> str:
        details = [
            self.occupancy,
            self.construction,
            self.get_conditions_display(),
            self.description,
        ]
        return ", ".join(filter(None, [f"{self.unit} on scene", *details]))

    @property
    def is_working(self) -> bool:
        return self.conditions in {self.Conditions.WORKING, self.Conditions.FULLY_INVOLVED}


class ProgressReport(IncidentRecord):
    """Command's report on the progress of the work.

    The first report is complete. Later reports give only what has changed.
    """

    subject_kind = "progress_report"
    when_merged = WhenMerged.MOVES

    ELEMENTS = (
        "place",
        "commitment",
        "hazard",
        "area",
        "search",
        "extent",
        "tactics",
        "containment",
        "layout",
        "outlook",
    )

    place = _line("The confirmed address.")
    commitment = _line("How many of the resources are working.")
    hazard = _line()
    area = _line("The building or area involved.")
    search = _line()
    extent = _line()
    tactics = _line()
    containment = _line()
    layout = _line("Exposures and surroundings.")
    outlook = _line("How long units will be held.")
    strategy = models.CharField(max_length=20, choices=Command.Strategy, blank=True)
    reported_at = models.DateTimeField()

    def __str__(self) -> str:
        return "; ".join(
            f"{name}: {text}" for name in self.ELEMENTS if (text := getattr(self, name))
        )


class Benchmark(IncidentRecord):
    """A milestone reached by the whole incident, or by one division or group."""

    class Kind(models.TextChoices):
        PRIMARY_ALL_CLEAR = "primary_all_clear", "Primary all-clear"
        SEARCH_NOT_POSSIBLE = "search_not_possible", "Search not possible"
        SECONDARY_ALL_CLEAR = "secondary_all_clear", "Secondary all-clear"
        EXPOSURES_CHECKED = "exposures_checked", "Exposures checked"
        CONTAINED = "contained"
        UNDER_CONTROL = "under_control", "Under control"
        LOSS_STOPPED = "loss_stopped", "Loss stopped"
        LAST_UNIT_CLEAR = "last_unit_clear", "Last unit clear"

    subject_kind = "benchmark"
    when_merged = WhenMerged.HAS_STEP

    kind = models.CharField(max_length=30, choices=Kind)
    element = models.ForeignKey(Element, models.PROTECT, null=True, blank=True, related_name="+")
    reached_at = models.DateTimeField()
    struck_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return ", ".join(map(str, filter(None, [self.get_kind_display(), self.element])))
