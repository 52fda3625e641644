"""A department's procedures, as data. Rules read these settings, never a profile's name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

# The topics that a transfer-of-command briefing can be required to cover.
BRIEFING_ITEMS = {
    "earlier_situation": "The situation on arrival",
    "situation": "The situation now",
    "priorities": "Priorities",
    "objectives": "Objectives",
    "objectives_open": "Objectives still open",
    "objectives_met": "Objectives met",
    "strategy": "Strategy and tactics",
    "progress": "Progress",
    "effect_of_tactics": "How well the tactics are working",
    "organization": "Organization",
    "resources": "Resources",
    "resources_and_organization": "Resources and organization",
    "deployment": "Who is deployed where",
    "units_committed": "Units committed",
    "units_available": "Units available",
    "safety": "Safety",
    "needs": "What is needed",
}


@dataclass(frozen=True)
class Profile:
    """The defaults are NIMS practice. docs/profiles.md explains each setting."""

    name: str = "nims"
    title: str = "NIMS"

    largest_span: int = 7
    ideal_span: int = 5
    formal_command_units: int = 1
    command_vehicle_counts: bool = True
    command_post_units: int = 3
    working_units: int = 3

    modes: Sequence[str] = ("investigative", "mobile", "fixed")
    mobile_modes: Sequence[str] = ("mobile",)
    mobile_command_minutes: int | None = 10

    most_passes: int | None = 0
    passing_modes: Sequence[str] = ()
    free_officer_ends_passing: bool = False
    transfers_wanted: int | None = None
    only_company_transfers_count: bool = False
    briefing: Sequence[str] = ("situation", "objectives", "organization", "resources", "safety")
    briefing_may_be_waived: bool = False

    roll_call_minutes: int | None = 20
    roll_call_on_channel_change: bool = False
    progress_report_minutes: int | None = None
    primary_search_minutes: int | None = 10
    read_back_minutes: int | None = 2
    emergency_minutes: int = 1
    low_air_psi: int = 2000

    group_from_units: int | None = None
    chief_from_units: int | None = None
    strike_team_size: int | None = None
    largest_task_force: int | None = None
    smallest_crew: int | None = None
    largest_crew: int | None = None
    leaders_from_people: int | None = None
    people_per_leader: int = 5

    release_needs_supervisor: bool = False
    release_needs_senior_officer: bool = False
    release_by_hold_list: bool = False

    escalation: str = "Follow the alarm plan."
    each_alarm_adds: Mapping[str, int] = field(default_factory=dict)
    own_alarms: int | None = None
    # For each command level: when it starts, and the positions that it adds.
    levels: Sequence[Mapping[str, Any]] = ()

    def adjusted(self, adjustments: Mapping[str, Any]) -> "Profile":
        return replace(self, **adjustments)

    def level_at(self, *, alarm: int, agencies: int) -> int:
        reached = [
            number
            for number, level in enumerate(self.levels, start=1)
            if alarm >= level["from_alarm"]
            or agencies >= (level.get("from_agencies") or agencies + 1)
        ]
        return max(reached, default=1)
