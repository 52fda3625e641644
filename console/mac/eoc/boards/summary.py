"""The figures that stand for a board on a dashboard, or above its rows."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import Count, Max, Min, Q

from mac.eoc.boards import queries
from mac.eoc.boards.design.columns import Choice, Column
from mac.eoc.boards.models import StatusBoard
from mac.eoc.boards.rows.publishing import has_unpublished_words

LIFELINE_ICONS = {
    "safety_and_security": "shield",
    "food_hydration_shelter": "house",
    "health_and_medical": "cross",
    "energy": "zap",
    "communications": "radio-tower",
    "transportation": "route",
    "hazardous_materials": "biohazard",
    "water_systems": "droplet",
}
ICONS = {
    "shelters": "bed",
    "lifelines": "activity",
    "facilities": "hospital",
    "outages": "zap-off",
    "distribution": "package",
    "damage": "house",
    "declarations": "scroll-text",
    "custom": "table-2",
}


@dataclass(frozen=True)
class Summary:
    board: StatusBoard

    @property
    def icon(self) -> str:
        return ICONS[self.board.kind]

    @cached_property
    def totals(self) -> queries.Totals:
        return queries.totals(self.board)

    @cached_property
    def counts(self) -> list[tuple[Choice, int]]:
        """Each status that any row has, and how many have it."""
        counted = self.totals.statuses
        return [(e, counted[e.value]) for e in self.board.statuses if counted.get(e.value)]

    @property
    def by_jurisdiction(self) -> list[tuple[str, list[int], int]]:
        return [
            (each["name"], [each["statuses"].get(c.value, 0) for c, _ in self.counts], each["rows"])
            for each in self.totals.jurisdictions
        ]

    @cached_property
    def sums(self) -> list[tuple[Column, int]]:
        return [(each, round(total)) for each, total in queries.sums(self.board).items() if total]

    @cached_property
    def lifelines(self) -> list[tuple[queries.Lifeline, str]]:
        return [(e, LIFELINE_ICONS.get(e.key, "activity")) for e in queries.lifelines(self.board)]

    @cached_property
    def awaiting_approval(self) -> int:
        published = self.board.rows.exclude(published_at=None) if self.board.can_be_public else ()
        return sum(map(has_unpublished_words, published))

    @cached_property
    def ages(self) -> dict[str, int | datetime | None]:
        """How many rows are stale, when the latest report came, and when another turns stale."""
        board = self.board
        if board.stale_minutes is None:
            return board.rows.aggregate(latest=Max("reported_at"))
        stale = board.stale_condition()
        settled = Q(status__in=[each.value for each in board.statuses if each.is_settled])
        ages = board.rows.aggregate(
            latest=Max("reported_at"),
            stale=Count("pk", filter=stale),
            oldest=Min("reported_at", filter=~(stale | settled)),
        )
        oldest = None if board.retired_at else ages.pop("oldest")
        return ages | {"true_until": oldest and oldest + timedelta(minutes=board.stale_minutes)}


@dataclass(frozen=True)
class Dashboard:
    """The shelters and lifelines on an EOC's picture."""

    boards: dict[str, StatusBoard]

    @cached_property
    def summaries(self) -> dict[str, Summary]:
        return {kind: Summary(board) for kind, board in self.boards.items()}

    @cached_property
    def shelters(self) -> queries.Shelters:
        return queries.open_shelters(self.boards.get(StatusBoard.Kind.SHELTERS))
