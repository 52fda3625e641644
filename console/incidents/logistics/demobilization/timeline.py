"""A bar chart of when each unit reaches its last work day."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.logistics.demobilization.rules import NOTICE, demobilizations_on
from incidents.operations.board.board import Board
from incidents.operations.resources.check_ins.models import MAX_ASSIGNMENT_LENGTH, CheckIn


@dataclass(frozen=True)
class Bar:
    unit: CheckIn
    last_work_at: datetime
    release_at: datetime | None
    now: datetime

    @property
    def days_left(self) -> int:
        return (self.last_work_at - self.now).days

    @property
    def is_near(self) -> bool:
        return self.last_work_at - self.now <= NOTICE

    @property
    def length(self) -> int:
        return self._percent(self.last_work_at)

    @property
    def mark(self) -> int | None:
        return self._percent(self.release_at) if self.release_at else None

    def _percent(self, moment: datetime) -> int:
        ahead = min(max(moment - self.now, timedelta(0)), MAX_ASSIGNMENT_LENGTH)
        return round(100 * ahead / MAX_ASSIGNMENT_LENGTH)


def timeline_of(board: Board, now: datetime) -> list[Bar]:
    leaving = {plan.check_in_id: plan.release_at for plan in demobilizations_on(board)}
    bars = [
        Bar(unit, unit.last_work_at, leaving.get(unit.id), now)
        for unit in board.on_scene
        if unit.last_work_at
    ]
    return sorted(bars, key=lambda each: each.last_work_at)
