"""The order of warnings, and the grouping of those that are alike."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from core.rules.models import Advisory

# These come first, are never folded into a group, and go to all of an incident's staff.
LIFE_SAFETY = {
    "command_not_established",
    "command_vacated",
    "emergency_unacknowledged",
    "hospital_over_capacity",
    "low_air",
    "order_unacknowledged",
    "par_due",
    "primary_search_overdue",
    "rit_missing",
    "two_in_two_out",
    "zones_contradict",
}
# The words that follow the number, for the rules that often warn about many records at once.
GROUP_WORDING = {
    "arrival_overdue": "units have not arrived on time.",
    "arrival_time_missing": "units have departed with no arrival time.",
    "assignment_limit": "units are near their last work day, with no release planned.",
    "base_order_overdue": "units have not arrived at the base on time.",
    "branch_channel": "branches have no radio channel.",
    "demob_overdue": "units are late to check out or to arrive home.",
    "figures_conflict": "releases have figures that differ from the situation report.",
    "inquiry_overdue": "media inquiries are past their deadlines.",
    "no_representative": "agencies have no representative with decision-making authority.",
    "not_qualified": "positions are held without a current qualification.",
    "position_vacated": "positions are vacant.",
    "relief_due": "representatives are due for relief.",
    "surplus_unit_awaited": "surplus units are awaited at other incidents.",
    "road_closure_overdue": "roads are still closed after they were expected to reopen.",
    "task_overdue": "tasks are overdue.",
    "team_size": "teams are not the size that the profile specifies.",
    "work_rest": "crews have had too little rest.",
}


@dataclass
class WarningGroup:
    """One line in a list of warnings. Each row is a warning and whatever is shown beside it."""

    rows: list[tuple[Advisory, Any]] = field(default_factory=list)

    @property
    def first(self) -> Advisory:
        return self.rows[0][0]

    @property
    def id(self) -> str:
        return f"{self.first.code}-{self.first.scope_id}"

    @property
    def is_life_safety(self) -> bool:
        return self.first.code in LIFE_SAFETY

    def __str__(self) -> str:
        if len(self.rows) == 1:
            return str(self.first)
        return f"{len(self.rows)} {GROUP_WORDING[self.first.code]}"


def life_safety_first(advisories: Iterable[Advisory]) -> list[Advisory]:
    return sorted(advisories, key=lambda each: each.code not in LIFE_SAFETY)


def grouped_warnings(rows: Iterable[tuple[Advisory, Any]]) -> list[WarningGroup]:
    groups: dict[object, WarningGroup] = {}
    for advisory, beside in rows:
        key = (advisory.scope_id, advisory.code) if advisory.code in GROUP_WORDING else advisory.id
        groups.setdefault(key, WarningGroup()).rows.append((advisory, beside))
    return sorted(groups.values(), key=lambda each: not each.is_life_safety)
