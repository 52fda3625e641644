from typing import Any

from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.command import COMMAND_POST, MODE, RADIO_NAME
from core.access.policy import Viewer
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base import roles
from incidents.base.incident.kinds import Feature
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Command
from incidents.operations.command.reports.models import Benchmark, InitialReport
from incidents.operations.organization.chart.models import elements_of

SIZE_UP = [
    Field("unit", "Unit", is_narrow=True),
    Field("conditions", blank="Not stated", is_narrow=True, only_with=Feature.FIREGROUND),
    Field("occupancy", is_narrow=True, only_with=Feature.FIREGROUND),
    Field("construction", is_narrow=True, only_with=Feature.FIREGROUND),
    Field("description", "What you see"),
    Field("place", "Address, if different", is_extra=True, control="place"),
    Field(
        "side_alpha",
        "Side Alpha, if not the address side",
        is_extra=True,
        only_with=Feature.FIREGROUND,
    ),
    Field("water_supply", is_extra=True, only_with=Feature.FIREGROUND),
    Field("accountability_location", "Accountability location", is_extra=True),
]
INITIAL_REPORT = [
    *SIZE_UP,
    MODE,
    Field("strategy", blank="Not stated", is_narrow=True, only_with=Feature.FIREGROUND),
    COMMAND_POST,
    RADIO_NAME,
    HAPPENED_AT,
]
COMMON_BENCHMARKS = [
    Benchmark.Kind.PRIMARY_ALL_CLEAR,
    Benchmark.Kind.SECONDARY_ALL_CLEAR,
    Benchmark.Kind.UNDER_CONTROL,
    Benchmark.Kind.LAST_UNIT_CLEAR,
]
PROGRESS = {
    "tactics": "What is being done",
    "search": "Search",
    "containment": "Containment",
    "commitment": "Units committed",
    "outlook": "How long units will be held",
    "place": "Address",
    "hazard": "The hazard",
    "area": "The building or area",
    "extent": "Extent",
    "layout": "Exposures and surroundings",
}


def may_report_and_take_command(rights: Rights, incident: Incident) -> bool:
    is_person = bool(rights.viewer.account.person_id)
    return (
        is_person
        and rights.may(roles.REPORT, incident)
        and not records_for_another(rights, incident)
    )


def records_for_another(rights: Rights, incident: Incident) -> bool:
    """A dispatcher who enters the report must not be given command as a result."""
    return rights.may(RECORD_FOR_OTHERS, incident) and not rights.may(roles.DECIDE, incident)


def divisions_and_groups(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    return list(
        elements_of(incident).filter(level__in=["division", "group"]).values_list("id", "name")
    )


def benchmarks(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    offered = list(Benchmark.Kind) if incident.traits.has(Feature.FIREGROUND) else COMMON_BENCHMARKS
    return [(each.value, each.label) for each in offered]


def next_alarm(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    return {"alarm": incident.alarm + 1}


Form(
    "initial-report",
    "Initial report at {record}",
    calls="initial-reports",
    about=Incident,
    offered_to=may_report_and_take_command,
    intro="If nobody has command, this gives you command and checks your unit in.",
    fields=INITIAL_REPORT,
    button="Initial report",
    queued=True,
)
Form(
    "record-initial-report",
    "Initial report at {record}",
    calls="initial-reports",
    about=Incident,
    offered_to=records_for_another,
    intro="If nobody has command, this gives command to the reporting officer and checks them in.",
    fields=[
        Field("person", "Officer", lookup="people", or_new="name", required=True),
        *INITIAL_REPORT,
    ],
    button="Record the initial report",
    queued=True,
)
Form(
    "correct-initial-report",
    "Correct the initial report",
    calls="initial-reports/edit",
    about=InitialReport,
    offered_to=roles.EDIT,
    fields=SIZE_UP,
    button="Save",
)
Form(
    "report-progress",
    "Progress at {record}",
    calls="progress-reports",
    about=Incident,
    offered_to=roles.DIRECT,
    intro="Make the first report complete. After that, report only what has changed.",
    fields=[
        *(Field(name, PROGRESS[name], is_extra=place > 4) for place, name in enumerate(PROGRESS)),
        HAPPENED_AT,
    ],
    button="Report progress",
    queued=True,
)
Form(
    "mark-benchmark",
    "Benchmark at {record}",
    calls="benchmarks",
    about=Incident,
    offered_to=lambda rights, incident: any(
        rights.may(right, incident) for right in (roles.DIRECT, roles.SUPERVISE)
    ),
    fields=[
        Field("kind", "Benchmark", options=benchmarks, required=True),
        Field("element", "For", options=divisions_and_groups, blank="The whole incident"),
        HAPPENED_AT,
    ],
    button="Mark a benchmark",
    queued=True,
)
Form(
    "reach-benchmark",
    "{label}",
    calls="benchmarks",
    about=Incident,
    offered_to=roles.DIRECT,
    button="Reached",
    queued=True,
)
Form(
    "strike-benchmark",
    "Strike: {record}",
    calls="benchmarks/strike",
    about=Benchmark,
    offered_to=roles.DIRECT,
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
Form(
    "declare-strategy",
    "{label}",
    calls="commands/set-strategy",
    about=Command,
    offered_to=roles.CHANGE_COMMAND,
    intro=(
        "Switching from offensive to defensive starts a personnel accountability report (PAR). "
        "The switch is complete when the PAR is complete."
    ),
    button="Declare",
)
Form(
    "override-roll-call",
    "Go defensive without a complete PAR",
    calls="commands/set-strategy",
    about=Command,
    offered_to=roles.CHANGE_COMMAND,
    intro="The personnel accountability report (PAR) stays open.",
    fields=[Field("override_reason", "Reason", control="textarea", required=True)],
    fixed=lambda command: {"strategy": Command.Strategy.DEFENSIVE},
    button="Override",
    is_destructive=True,
)
Form(
    "set-alarm",
    "Alarm at {record}",
    calls="incidents/set-alarm",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    preview="command/escalation.html",
    fields=[Field("alarm"), REASON],
    initial=next_alarm,
    button="Strike an alarm",
)
Form(
    "set-level",
    "Command level at {record}",
    calls="incidents/set-level",
    about=Incident,
    offered_to=roles.CHANGE_COMMAND,
    fields=[Field("command_level", help="Leave blank to follow the alarm level."), REASON],
    replaces=["command_level"],
    button="Change command level",
)
