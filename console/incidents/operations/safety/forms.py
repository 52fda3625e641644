from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.resources import units_here
from console.incidents.operations.tactics.forms import may_report_for
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base import roles
from incidents.base.incident.kinds import Feature
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import MissingPerson, RollCall, ZoneEntry
from incidents.operations.safety.emergencies.models import Emergency
from incidents.operations.safety.hazards.models import Hazard

USE_THE_RADIO = "NOT SENT. You are offline, so nobody has seen this. Use the radio now."
HAZARD = [Field("description", "Hazard"), Field("place", control="place"), Field("precaution")]


def may_report_found(rights: Rights, missing: MissingPerson) -> bool:
    me, unit = rights.viewer.account.person, missing.check_in
    is_theirs = bool(me and has_crew_member(unit, me)) or rights.supervises(unit.element)
    return is_theirs or rights.may(roles.ACCOUNT_FOR_CREWS, missing)


Form(
    "send-emergency",
    "{label}",
    calls="emergencies",
    about=Incident,
    offered_to=roles.REPORT,
    button="Send",
    queued=True,
    offline_warning=USE_THE_RADIO,
)
Form(
    "order-for-safety",
    "{label}",
    calls="emergencies",
    about=Incident,
    offered_to=roles.STOP_WORK,
    button="Send",
    queued=True,
    offline_warning=USE_THE_RADIO,
)
Form(
    "describe-emergency",
    "{record}: who, where and what",
    calls="emergencies/edit",
    about=Emergency,
    offered_to=roles.REPORT,
    fields=[
        Field(
            "check_in",
            "Unit",
            options=lambda viewer, emergency: units_here(viewer, emergency.incident),
            blank="Not known",
        ),
        Field("place"),
        Field("message", "What has happened, and what is needed"),
    ],
    button="Add details",
    queued=True,
)
Form(
    "acknowledge-emergency",
    "{record} acknowledged",
    calls="emergencies/acknowledge",
    about=Emergency,
    offered_to=roles.REPORT,
    button="Acknowledge",
    queued=True,
)
Form(
    "heard-by-radio",
    "{record} acknowledged by radio",
    calls="emergencies/acknowledge",
    about=Emergency,
    offered_to=RECORD_FOR_OTHERS,
    button="Heard by radio",
    queued=True,
)
Form(
    "end-emergency",
    "End the {record}",
    calls="emergencies/end",
    about=Emergency,
    offered_to=roles.CHANGE_COMMAND,
    fields=[Field("reason", "How it ended", control="textarea")],
    button="End the emergency",
    is_destructive=True,
)
Form(
    "call-roll",
    "PAR started",
    calls="roll-calls",
    about=Incident,
    offered_to=roles.ACCOUNT_FOR_CREWS,
    button="Start PAR",
)
Form(
    "all-here",
    "PAR answered",
    calls="roll-calls/answer",
    about=RollCall,
    offered_to=roles.REPORT,
    button="All here",
    queued=True,
)
Form(
    "report-missing",
    "Who is missing?",
    calls="check-ins/report-missing",
    about=CheckIn,
    offered_to=may_report_for,
    preview="safety/crew.html",
    fields=[
        Field(
            "missing",
            "Their names",
            "One per line. If you do not know a name, enter Unknown.",
            required=True,
        )
    ],
    button="Missing",
    is_destructive=True,
    queued=True,
    offline_warning=USE_THE_RADIO,
)
Form(
    "report-post-holder-missing",
    "Reported missing",
    calls="roll-calls/report-missing",
    about=RollCall,
    offered_to=roles.REPORT,
    button="Missing",
    is_destructive=True,
    queued=True,
    offline_warning=USE_THE_RADIO,
)
Form(
    "report-found",
    "Found: {record}",
    calls="missing-persons/found",
    about=MissingPerson,
    offered_to=may_report_found,
    button="Found",
    queued=True,
)
Form(
    "abandon-roll-call",
    "End this PAR as incomplete",
    calls="roll-calls/abandon",
    about=RollCall,
    offered_to=roles.CHANGE_COMMAND,
    intro=(
        "Not everyone is accounted for. The log will record that, and anyone reported missing "
        "stays listed as missing."
    ),
    fields=[REASON],
    button="End as incomplete",
    is_destructive=True,
)
Form(
    "enter-zone",
    "{record} goes into the hazard zone",
    calls="zone-entries",
    about=CheckIn,
    offered_to=may_report_for,
    fields=[
        Field("place", is_narrow=True),
        Field("people", help="If not the whole crew.", is_narrow=True),
        Field("is_hazardous_atmosphere", "On air", only_with=Feature.BREATHING_AIR),
        HAPPENED_AT,
    ],
    initial=lambda viewer, unit: {
        "place": unit.place,
        "is_hazardous_atmosphere": unit.incident.traits.has(Feature.BREATHING_AIR),
    },
    button="Going in",
    queued=True,
)
Form(
    "leave-zone",
    "Out: {record}",
    calls="zone-entries/end",
    about=ZoneEntry,
    offered_to=may_report_for,
    button="All out",
    queued=True,
)
Form(
    "report-air",
    "Air supply of {record}",
    calls="check-ins/report-air",
    about=CheckIn,
    offered_to=may_report_for,
    fields=[Field("air_psi", "Lowest pressure in the crew, in psi")],
    button="Air",
    queued=True,
)
Form(
    "report-hazard",
    "Hazard at {record}",
    calls="hazards",
    about=Incident,
    offered_to=roles.REPORT,
    intro="If anyone is in danger now, send emergency traffic instead.",
    fields=HAZARD,
    button="Report a hazard",
    queued=True,
)
Form(
    "edit-hazard",
    "Edit: {record}",
    calls="hazards/edit",
    about=Hazard,
    offered_to=roles.STOP_WORK,
    fields=HAZARD,
    button="Save",
)
Form(
    "clear-hazard",
    "Cleared: {record}",
    calls="hazards/end",
    about=Hazard,
    offered_to=roles.STOP_WORK,
    fields=[REASON],
    button="Cleared",
)
