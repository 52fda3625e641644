from dataclasses import replace

from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.resources import (
    AGREEMENTS,
    may_edit_unit,
    other_incidents,
)
from incidents.base import roles
from incidents.logistics.demobilization.actions import default_sign_offs
from incidents.logistics.demobilization.models import Demobilization
from incidents.operations.resources.check_ins.models import CheckIn

ARRIVES = Field(
    "arrives_at", "Estimated arrival", "It is flagged as overdue if not reported by then."
)
PLAN = [
    Field("release_at", "Release at"),
    Field("destination", control="place"),
    Field("reassign_to", "Reassign to", options=other_incidents, blank="None (returns home)"),
    Field("travel_method", is_extra=True),
    replace(ARRIVES, is_extra=True),
]
SIGNERS = Field(
    "required_sign_offs",
    "Required sign-offs",
    control="choices",
    may_be_empty=True,
    is_extra=True,
)


def may_declare_surplus(rights: Rights, unit: CheckIn) -> bool:
    return rights.may(roles.PLAN, unit) or rights.may(roles.DIRECT, unit)


def may_sign_off(rights: Rights, plan: Demobilization) -> bool:
    return rights.may(roles.PLAN, plan) or any(
        (plan.incident_id, position) in rights.positions for position in plan.unsigned
    )


Form(
    "declare-surplus",
    "{record} is no longer needed",
    calls="check-ins/declare-surplus",
    about=CheckIn,
    offered_to=may_declare_surplus,
    fields=[
        Field(
            "release_hold",
            "Reason to hold it",
            "Such as hose still on the ground, or a debriefing.",
        )
    ],
    initial=lambda viewer, unit: {"release_hold": unit.release_hold},
    replaces=["release_hold"],
    button="Surplus",
)
Form(
    "keep-unit",
    "{record} is still needed",
    calls="check-ins/declare-surplus",
    about=CheckIn,
    offered_to=may_declare_surplus,
    fixed=lambda unit: {"surplus": False},
    button="Still needed",
)
Form(
    "set-last-work-day",
    "Last work day of {record}",
    calls="check-ins/edit",
    about=CheckIn,
    offered_to=may_edit_unit,
    fields=[Field("works_until", help="Leave blank for 14 days after check-in.")],
    button="Save",
)
Form(
    "plan-release",
    "Plan the release of {record}",
    calls="demobilizations",
    about=CheckIn,
    offered_to=roles.PLAN,
    fields=[*PLAN, SIGNERS],
    initial=lambda viewer, unit: {"required_sign_offs": default_sign_offs(unit.incident)},
    button="Plan release",
)
Form(
    "change-release-plan",
    "{record}",
    calls="demobilizations/edit",
    about=Demobilization,
    offered_to=roles.PLAN,
    intro="Changing the release time, reassignment or sign-offs requires a new approval.",
    fields=[*PLAN, SIGNERS],
    button="Save",
)
Form(
    "cancel-release-plan",
    "Cancel: {record}",
    calls="demobilizations/cancel",
    about=Demobilization,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Cancel the plan",
    is_destructive=True,
)
Form(
    "approve-release-plan",
    "Approved: {record}",
    calls="demobilizations/approve",
    about=Demobilization,
    offered_to=roles.RELEASE_RESOURCES,
    button="Approve",
)
Form(
    "notify-release",
    "Notice: {record}",
    calls="demobilizations/notify",
    about=Demobilization,
    offered_to=roles.PLAN,
    intro="MACS does not send this notice. Notify the crew and its agency, then record it here.",
    fields=[Field("notified", "Who was notified", "Leave blank for the unit's agency.")],
    replaces=["notified"],
    button="Notified",
)
Form(
    "sign-off",
    "Sign: {record}",
    calls="demobilizations/sign-off",
    about=Demobilization,
    offered_to=may_sign_off,
    fields=[
        Field("position", "For", options=lambda viewer, plan: list(plan.unsigned.items())),
        Field("remarks"),
    ],
    button="Sign off",
    queued=True,
)
Form(
    "waive-checkout",
    "Waive the check-out: {record}",
    calls="demobilizations/waive",
    about=Demobilization,
    offered_to=roles.RELEASE_RESOURCES,
    fields=[REASON],
    button="Waive the check-out",
    is_destructive=True,
)
Form(
    "depart",
    "Departure: {record}",
    calls="demobilizations/depart",
    about=Demobilization,
    offered_to=roles.PLAN,
    preview="demobilization/rest.html",
    fields=[ARRIVES, *AGREEMENTS, HAPPENED_AT],
    initial=lambda viewer, plan: {"arrives_at": plan.arrives_at},
    replaces=["arrives_at"],
    button="Departed",
)
Form(
    "set-arrival-time",
    "Arrival time: {record}",
    calls="demobilizations/edit",
    about=Demobilization,
    offered_to=roles.PLAN,
    fields=[replace(ARRIVES, required=True)],
    button="Save",
)
