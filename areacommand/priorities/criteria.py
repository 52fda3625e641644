"""The criteria for scoring a situation report."""

from collections.abc import Sequence
from dataclasses import dataclass

from incidents.base.incident.models import Incident
from incidents.operations.command.objectives.models import Priority
from incidents.operations.command.situation.figures import FIGURES
from incidents.operations.command.situation.models import SituationReport

MAX_WEIGHT = 10


@dataclass(frozen=True)
class Criterion:
    # The name of the situation report's field.
    code: str
    label: str
    tier: str
    default_weight: int
    # A value earns one point for each threshold that it reaches. Using thresholds keeps small
    # differences in a higher tier from hiding large differences in a lower tier.
    steps: Sequence[float] = (1, 10, 100, 1_000, 10_000)

    def applies_to(self, incident: Incident) -> bool:
        return self.code not in FIGURES or FIGURES[self.code].belongs_to(incident.traits)

    def points(self, value: float | str) -> int:
        if isinstance(value, str):
            value = SituationReport.Growth.values.index(value)
        elif self.code == "percent_contained":
            value = 100 - value
        return sum(value >= step for step in self.steps)


LIFE, STABILIZATION, PROPERTY = Priority.LIFE_SAFETY, Priority.STABILIZATION, Priority.PROPERTY
SMALL_COUNT_STEPS = (1, 3, 10, 30, 100)
CRITERIA = {
    each.code: each
    for each in [
        Criterion("people_threatened", "People threatened", LIFE, 3),
        Criterion("injuries", "Injuries", LIFE, 1, SMALL_COUNT_STEPS),
        Criterion("fatalities", "Deaths", LIFE, 1, SMALL_COUNT_STEPS),
        Criterion("people_missing", "People missing", LIFE, 3, SMALL_COUNT_STEPS),
        Criterion("people_ill", "People ill", LIFE, 1),
        Criterion("people_evacuated", "People evacuated", LIFE, 0),
        Criterion("growth_potential", "Growth potential", STABILIZATION, 3, (1, 2, 2, 3, 3)),
        Criterion("percent_contained", "Percent contained", STABILIZATION, 2, (1, 25, 50, 75, 95)),
        Criterion(
            "customers_without_service",
            "Customers without service",
            STABILIZATION,
            1,
            (10, 100, 1_000, 10_000, 100_000),
        ),
        Criterion("acres", "Acres", STABILIZATION, 1, (10, 100, 1_000, 10_000, 100_000)),
        Criterion(
            "infrastructure_threatened",
            "Critical facilities threatened",
            PROPERTY,
            3,
            SMALL_COUNT_STEPS,
        ),
        Criterion("structures_threatened", "Structures threatened", PROPERTY, 2),
        Criterion("structures_destroyed", "Structures destroyed", PROPERTY, 0),
    ]
}


def usual_weights() -> dict[str, int]:
    return {code: each.default_weight for code, each in CRITERIA.items()}
