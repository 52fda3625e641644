from dataclasses import dataclass
from math import inf

from django.db.models import QuerySet
from django.utils import timezone

from areacommand.centers.models import Center
from areacommand.priorities.criteria import CRITERIA, Criterion
from incidents.base.incident.models import Incident
from incidents.operations.command.objectives.models import Priority
from incidents.operations.command.situation.figures import Reading
from incidents.operations.command.situation.models import SituationReport, latest_reports


@dataclass(frozen=True)
class CriterionScore:
    criterion: Criterion
    # None if the value was not reported, which earns no points.
    value: float | str | None
    weight: int

    @property
    def points(self) -> int:
        return 0 if self.value is None else self.criterion.points(self.value)

    @property
    def score(self) -> int:
        return self.points * self.weight


@dataclass(frozen=True)
class Score:
    incident: Incident
    report: SituationReport | None
    marks: list[CriterionScore]
    # The incident's current priority, if it has been ranked.
    priority: int | None

    @property
    def by_tier(self) -> dict[str, int]:
        return {
            tier: sum(mark.score for mark in self.marks if mark.criterion.tier == tier)
            for tier in Priority.values
        }

    @property
    def severity_key(self) -> tuple[int, ...]:
        """The sort key. A lower tier only breaks ties, and real incidents outrank exercises."""
        return not self.incident.is_exercise, *self.by_tier.values()

    @property
    def reasons(self) -> list[Reading]:
        """The reported figures that earned points, people first."""
        earning = {mark.criterion.code for mark in self.marks if mark.score}
        readings = self.report.readings if self.report else []
        return [each for each in readings if each.figure.name in earning]

    @property
    def report_age_minutes(self) -> int | None:
        if self.report is None:
            return None
        return max(int((timezone.now() - self.report.as_of).total_seconds() // 60), 0)


def score_incidents(centre: Center, incidents: QuerySet[Incident]) -> list[Score]:
    """Score the incidents, most severe first. Tied incidents keep their current order."""
    incidents = incidents.filter(is_restricted=False)
    reports = {each.incident_id: each for each in latest_reports(incidents)}
    places = {each.incident_id: n for n, each in enumerate(centre.ranked(), start=1)}
    weights = {code: weight for code, weight in centre.weights_in_use.items() if weight}

    def score(incident: Incident) -> Score:
        report = reports.get(incident.id)
        values = {code: getattr(report, code, None) for code in weights}
        marks = [
            CriterionScore(CRITERIA[c], None if v == "" else v, weights[c])
            for c, v in values.items()
            if v is not None or CRITERIA[c].applies_to(incident)
        ]
        return Score(incident, report, marks, places.get(incident.id))

    current_order = sorted(
        map(score, incidents.order_by("started_at")), key=lambda s: s.priority or inf
    )
    return sorted(current_order, key=lambda each: each.severity_key, reverse=True)
