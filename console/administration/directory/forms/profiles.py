from dataclasses import asdict
from typing import Any

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from console.forms.catalog import Form
from console.forms.fields import Field
from core.access.policy import Viewer
from core.access.roles import MANAGE

ADJUSTMENT_INTRO = (
    "Leave a number blank to turn that setting off. Open incidents keep their current settings."
)
ALARM_KINDS = [ResourceKind.ENGINE, ResourceKind.TRUCK, ResourceKind.AMBULANCE, ResourceKind.RESCUE]


def current_settings(viewer: Viewer, agency: Agency) -> dict[str, Any]:
    settings = asdict(agency.procedure)
    adds = settings["each_alarm_adds"]
    kinds = dict.fromkeys([*ALARM_KINDS, *map(ResourceKind, adds)])
    return settings | {"each_alarm_adds": [(k.value, k.label, adds.get(k, "")) for k in kinds]}


def numbers(**labels: str) -> list[Field]:
    return [Field(name, label, is_narrow=True) for name, label in labels.items()]


def adjustment_form(subject: str, *fields: Field) -> Form:
    return Form(
        f"adjust-{subject}",
        f"Procedure of {{record}}: {subject}",
        calls="agencies/adjust-profile",
        about=Agency,
        offered_to=MANAGE,
        intro=ADJUSTMENT_INTRO,
        fields=fields,
        initial=current_settings,
        replaces=["profile", "profile_adjustments"],
        button="Save",
    )


Form(
    "choose-profile",
    "Profile of {record}",
    calls="agencies/choose-profile",
    about=Agency,
    offered_to=MANAGE,
    intro="This discards any adjustments. Open incidents keep their current settings.",
    fields=[Field("profile")],
    initial=lambda viewer, agency: {"profile": agency.profile},
    replaces=["profile", "profile_adjustments"],
    button="Choose a profile",
)
adjustment_form(
    "command",
    *numbers(
        formal_command_units="Units that require formal command",
        command_post_units="Units that require a command post",
        mobile_command_minutes="Minutes to set up a fixed command post",
        progress_report_minutes="Minutes between progress reports",
        most_passes="Times command can be passed (blank: no limit)",
        transfers_wanted="Preferred maximum transfers (blank: no limit)",
    ),
    Field("command_vehicle_counts", "A chief's vehicle counts as a unit"),
    Field("only_company_transfers_count", "Count only transfers between company officers"),
    Field(
        "free_officer_ends_passing",
        "Command cannot be passed once a chief or an uncommitted officer is on scene",
    ),
    Field("modes", help="One per line."),
    Field("mobile_modes", "Modes in which command works with a crew"),
    Field("passing_modes", "Modes in which command can be passed", "Leave blank for any mode."),
    Field("briefing", "Transfer-of-command briefing topics", control="choices"),
    Field("briefing_may_be_waived", "A briefing may be waived"),
)
adjustment_form(
    "organization",
    *numbers(
        largest_span="Maximum span of control",
        ideal_span="Ideal span of control",
        working_units="Units that make a working incident",
        group_from_units="Units that require a group or division",
        chief_from_units="Units that require a chief officer",
        strike_team_size="Units in a strike team",
        largest_task_force="Maximum units in a task force",
        smallest_crew="Minimum crew size",
        largest_crew="Maximum crew size",
        leaders_from_people="Team size that requires more leaders",
        people_per_leader="People per leader",
    ),
)
adjustment_form(
    "safety",
    *numbers(
        roll_call_minutes="Minutes between PARs",
        primary_search_minutes="Minutes to report the primary search",
        read_back_minutes="Minutes to read back an order",
        emergency_minutes="Minutes to acknowledge an emergency",
        low_air_psi="Low air pressure (psi)",
    ),
    Field("roll_call_on_channel_change", "Start a PAR when a branch changes channel"),
)
adjustment_form(
    "resources",
    Field("escalation", "Reminder shown to command at each alarm"),
    Field("each_alarm_adds", "Units ordered at each alarm", control="counts"),
    Field("own_alarms", "Local alarms before mutual aid"),
    Field("release_needs_supervisor", "A release also needs the supervisor's approval"),
    Field(
        "release_needs_senior_officer",
        "Releasing mutual aid also needs its senior officer's approval",
    ),
    Field("release_by_hold_list", "Command usually releases units by listing the ones to hold"),
)
