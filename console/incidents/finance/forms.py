from typing import Any

from agencies.directory.models import Agency
from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.finance.costs import agreed_shares, cost_sharing_agency_ids
from incidents.finance.models import Claim, LedgerRecord, Rate
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import CheckIn

RATE = [
    Field("kind", blank="Any other", is_narrow=True),
    Field("standby_percent", "Standby percent", "Percent of the equipment rate.", is_narrow=True),
    Field("unit_hour", "Equipment, dollars per hour", is_narrow=True),
    Field("person_hour", "Each person, dollars per hour", is_narrow=True),
    *(
        Field(name, label, help, is_narrow=True, is_extra=True)
        for name, label, help in [
            ("overtime_after_daily_hours", "Overtime after, hours a day", "0 if all is overtime."),
            ("overtime_after_weekly_hours", "Overtime after, hours a week", ""),
            ("overtime_hour", "Overtime, dollars per hour", "Leave blank for time and a half."),
            (
                "week_starts_on",
                "Work week starts on",
                "Sunday, unless another rate says otherwise.",
            ),
            ("benefits_percent", "Benefits, percent of regular pay", ""),
            ("overtime_benefits_percent", "Benefits, percent of overtime pay", "If different."),
            ("unit_day", "Equipment, dollars per day", "Added to any hourly rate."),
            ("person_day", "Each person, dollars per day", "Added to any hourly rate."),
        ]
    ),
    Field(
        "person",
        "Only for this person",
        "Their own pay. Overtime rules and benefits left blank come from the general rate.",
        lookup="people",
        is_extra=True,
    ),
    Field("effective_at", "Effective from", "Leave blank to apply to all dates.", is_extra=True),
]
CLAIM = [
    Field("claimant"),
    Field("kind", is_narrow=True),
    Field("amount", "Dollars", is_narrow=True),
    Field("description", "What happened"),
]


def incident_agency_options(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    participating = Agency.objects.filter(
        id__in=Participation.objects.filter(incident=incident).values("agency")
    )
    return list(participating.order_by("name").values_list("id", "name"))


def initial_shares(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    parts, agencies = (
        agreed_shares(incident),
        Agency.objects.filter(id__in=cost_sharing_agency_ids(incident)),
    )
    return {
        "parts": [
            (each.id, each.name, parts.get(each.id, "")) for each in agencies.order_by("name")
        ]
    }


Form(
    "set-standing-rate",
    "Standard rate for {record}",
    calls="rates",
    about=Agency,
    offered_to=roles.RECORD_COSTS,
    intro="This rate applies at every incident that does not have its own agreed rate.",
    fields=RATE,
    button="Set a rate",
)
Form(
    "set-rate",
    "Rate at {record}",
    calls="rates",
    about=Incident,
    offered_to=roles.RECORD_COSTS,
    intro="This rate applies only to this incident. It overrides the agency's standard rate.",
    fields=[Field("agency", options=incident_agency_options, required=True), *RATE],
    button="Set a rate",
)
Form(
    "strike-rate",
    "Strike: {record}",
    calls="rates/strike",
    about=Rate,
    offered_to=roles.RECORD_COSTS,
    intro="Time will be charged as if this rate had never been set. "
    "To change the price, set a new rate instead.",
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
Form(
    "correct-time",
    "Correct the hours for {record}",
    calls="time-corrections",
    about=CheckIn,
    offered_to=roles.RECORD_COSTS,
    intro="Between these times, this correction overrides the status on the board.",
    fields=[
        Field("starts_at", "From"),
        Field("ends_at", "To"),
        Field("duty", "Duty status", is_narrow=True),
        Field("people", help="If different from the usual crew.", is_narrow=True),
        Field("pay", "Paid as", blank="As the rate says"),
        REASON,
    ],
    button="Correct",
)
Form(
    "record-purchase",
    "Purchase for {record}",
    calls="purchases",
    about=Incident,
    offered_to=roles.RECORD_COSTS,
    fields=[
        Field("description", "What was purchased"),
        Field("amount", "Dollars", "Negative for a refund.", is_narrow=True),
        Field(
            "agency",
            "Paid by",
            options=incident_agency_options,
            blank="The lead agency",
            is_narrow=True,
        ),
        Field("vendor", is_narrow=True),
        Field("reference", "Order or invoice number", is_narrow=True),
        Field("category"),
        Field("quantity", help="For a rental, its hours.", is_extra=True),
        Field("used_from", "First day used", is_narrow=True, is_extra=True),
        Field("used_until", "Last day used", is_narrow=True, is_extra=True),
        Field("is_from_stock", "Taken from our own stock", is_extra=True),
        Field("purchased_at", "When", "Leave blank for now.", is_past=True, is_extra=True),
    ],
    button="Record a purchase",
    queued=True,
)
Form(
    "strike-ledger-entry",
    "Strike: {record}",
    calls="*/strike",
    about=LedgerRecord,
    offered_to=roles.RECORD_COSTS,
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
Form(
    "agree-shares",
    "Cost share at {record}",
    calls="cost-shares",
    about=Incident,
    offered_to=roles.RECORD_COSTS,
    fields=[
        Field(
            "parts", "Each agency's share, in percent, acres or any other unit", control="counts"
        ),
        Field("basis", "Basis for the shares"),
    ],
    initial=initial_shares,
    replaces=["id"],
    button="Record the shares",
)
Form(
    "open-claim",
    "Claim at {record}",
    calls="claims",
    about=Incident,
    offered_to=roles.HANDLE_CLAIMS,
    intro="Only command, the finance chief, the claims unit and the lead agency's executives "
    "can see this claim.",
    fields=CLAIM,
    button="Record a claim",
)
Form(
    "edit-claim",
    "Edit: {record}",
    calls="claims/edit",
    about=Claim,
    offered_to=roles.HANDLE_CLAIMS,
    fields=CLAIM,
    button="Save",
)
Form(
    "resolve-claim",
    "{record}",
    calls="claims/resolve",
    about=Claim,
    offered_to=roles.HANDLE_CLAIMS,
    fields=[
        Field("status", "Status", is_narrow=True),
        Field("amount", "Dollars", is_narrow=True),
        Field("outcome"),
    ],
    initial=lambda viewer, claim: {"status": "settled", "amount": claim.amount},
    replaces=["amount", "outcome"],
    button="Resolve",
)
