"""An incident's figures over time, as points for a small chart."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from incidents.operations.command.situation import figures
from incidents.operations.command.situation.models import SituationReport

FIGURES = {name: each.label for name, each in figures.FIGURES.items()}
WIDTH, HEIGHT = 200, 60


@dataclass(frozen=True)
class Trend:
    label: str
    readings: list[tuple[datetime, float]]
    # The vertical scale runs from zero to this value.
    top: float

    @property
    def first(self) -> tuple[datetime, float]:
        return self.readings[0]

    @property
    def last(self) -> tuple[datetime, float]:
        return self.readings[-1]

    @property
    def points(self) -> list[tuple[int, int]]:
        began_at, span = self.first[0], self.last[0] - self.first[0]
        return [
            (round((at - began_at) / span * WIDTH), round((1 - value / self.top) * HEIGHT))
            for at, value in self.readings
        ]


def trends_of(reports: Sequence[SituationReport]) -> Iterator[Trend]:
    """Yield a trend for each figure. If two reports have the same time, the later one wins."""
    for name, label in FIGURES.items():
        stated = {
            each.as_of: getattr(each, name) for each in reports if getattr(each, name) is not None
        }
        if len(stated) > 1:
            top = 100 if name == "percent_contained" else max(stated.values()) or 1
            yield Trend(label, list(stated.items()), top)
