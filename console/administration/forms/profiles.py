from dataclasses import asdict
from typing import Any

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from console.forms.catalogue import Form
from console.forms.fields import Field
from core.access.policy import Viewer
from core.access.roles import MANAGE

OFF = "Leave a number empty to switch it off. Incidents that are running keep their own copy."
ALARM_KINDS = [ResourceKind.ENGINE, ResourceKind.TRUCK, ResourceKind.AMBULANCE, ResourceKind.RESCUE]


def in_force(viewer: Viewer, agency: Agency) -> dict[str, Any]:
    settings = asdict(agency.procedure)
    adds = settings["each_alarm_adds"]
    kinds = dict.fromkeys([*ALARM_KINDS, *map(ResourceKind, adds)])
    return settings | {"each_alarm_adds": [(k.value, k.label, adds.get(k, "")) for k in kinds]}


def numbers(**labels: str) -> list[Field]:
    return [Field(name, label, is_narrow=True) for name, label in labels.items()]


def adjusting(subject: str, *fields: Field) -> Form:
    return Form(
        f"adjust-{subject}",
        f"Procedure of {{record}}: {subject}",
        calls="agencies/adjust-profile",
        about=Agency,
        offered_to=MANAGE,
        intro=OFF,
        fields=fields,
        initial=in_force,
        button="Save",
    )


Form(
    "choose-profile",
    "Profile of {record}",
    calls="agencies/choose-profile",
    about=Agency,
    offered_to=MANAGE,
    intro="This drops any adjustments. Incidents that are running keep their own copy.",
    fields=[Field("profile")],
    initial=lambda viewer, agency: {"profile": agency.profile},
    button="Choose a profile",
)
adjusting(
    "command",
    *numbers(
        formal_command_units="Formal command from, units",
        command_post_units="Command post from, units",
        mobile_command_minutes="Fixed post within, minutes",
        progress_report_minutes="Progress report every, minutes",
        most_passes="Passes allowed (empty: any)",
        transfers_wanted="Transfers wanted (empty: any)",
    ),
    Field("command_vehicle_counts", "A chief's vehicle counts as a unit"),
    Field("only_company_transfers_count", "Count only transfers between company officers"),
    Field("free_officer_ends_passing", "No passing once a chief or a free officer is on scene"),
    Field("modes", help="One on each line."),
    Field("mobile_modes", "Modes in which command works with a crew"),
    Field("passing_modes", "Modes in which it may be passed", "Empty for any."),
    Field("briefing", "A briefing covers", control="choices"),
    Field("briefing_may_be_waived", "A briefing may be waived"),
)
adjusting(
    "organization",
    *numbers(
        largest_span="Largest span",
        ideal_span="Ideal span",
        working_units="Working incident from, units",
        group_from_units="Group or division from, units",
        chief_from_units="Chief officer over, units",
        strike_team_size="Units in a strike team",
        largest_task_force="Largest task force, units",
        smallest_crew="Smallest crew",
        largest_crew="Largest crew",
        leaders_from_people="More leaders from, people",
        people_per_leader="People for each leader",
    ),
)
adjusting(
    "safety",
    *numbers(
        roll_call_minutes="Roll call every, minutes",
        primary_search_minutes="Search report within, minutes",
        read_back_minutes="Read back within, minutes",
        emergency_minutes="Acknowledge within, minutes",
        low_air_psi="Low air at, psi",
    ),
    Field("roll_call_on_channel_change", "Call the roll when a branch changes channel"),
)
adjusting(
    "resources",
    Field("escalation", "What command is reminded of at each alarm"),
    Field("each_alarm_adds", "Each alarm orders", control="counts"),
    Field("own_alarms", "Own alarms before mutual aid"),
    Field("release_needs_supervisor", "A release needs the supervisor too"),
    Field("release_needs_senior_officer", "Mutual aid is released by its own senior officer too"),
    Field("release_by_hold_list", "Command usually releases by naming those to hold"),
)
