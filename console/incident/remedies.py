"""The action that resolves each advisory."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core.records import RECORD_TYPES, Record, Ref, Scope
from core.rules.models import Advisory
from incidents.board.board import Board
from incidents.command.models import Commander
from incidents.organization.models import RAPID_INTERVENTION, Element


@dataclass(frozen=True)
class Remedy:
    """A form, or where it takes more than one step, the incident's page for them."""

    label: str
    form: str = ""
    record: Record | None = None
    given: Mapping[str, object] = field(default_factory=dict)
    page: str = ""


def _see(page: str) -> list[Remedy]:
    return [Remedy(f"Open {page.capitalize()}", page=page)]


def _regroup(board: Board, about: Record) -> list[Remedy]:
    given = {"element": about.id} if isinstance(about, Element) else {}
    return [Remedy("Regroup", "regroup", board.incident, given), *_see("chart")]


def _group(board: Board, about: Record) -> list[Remedy]:
    if isinstance(about, Element):
        return [Remedy("Appoint a chief", "appoint-to-element", about)]
    given = {"position": "group_supervisor"}
    return [Remedy("Form a group", "activate-element", board.incident, given)]


def _relieve(board: Board, post: Any) -> list[Remedy]:
    if isinstance(post, Commander):
        return [Remedy("Transfer command", "offer-command", post)]
    return [Remedy("Stand down", "end-appointment", post)]


def _call_roll(board: Board, incident: Record) -> list[Remedy]:
    if board.open_roll_call or board.missing_persons:
        return _see("safety")
    return [Remedy("Call the roll", "call-roll", incident)]


def _stand_up_rit(board: Board, incident: Record) -> list[Remedy]:
    given = {"position": RAPID_INTERVENTION}
    return [Remedy("Assign a team", "activate-element", incident, given), *_see("board")]


def _approve_plan(board: Board, period: Any) -> list[Remedy]:
    has_draft = period.plans.filter(status="draft").exists()
    return _see("plan") if has_draft else [Remedy("Begin the plan", "begin-plan", period)]


def _form(label: str, name: str) -> Callable[[Board, Any], list[Remedy]]:
    return lambda board, about: [Remedy(label, name, about)]


# By the rule's code. Each is given the record that the advisory is about.
REMEDIES: dict[str, Callable[[Board, Any], list[Remedy]]] = {
    "alarms_before_mutual_aid": _form("Strike an alarm", "set-alarm"),
    "assignment_limit": lambda board, about: _see("demobilization"),
    "branch_channel": _form("Give it a channel", "edit-element"),
    "command_not_established": lambda board, incident: [
        Remedy("Take command", "take-command", incident),
        Remedy("Record who has it", "record-command", incident),
    ],
    "command_post_missing": _form("Record the post", "move-command-post"),
    "cost_ceiling_near": lambda board, incident: [Remedy("See the delegation", page="command")],
    "delegation_expiring": _form("Amend it", "amend-delegation"),
    "demob_overdue": lambda board, about: _see("demobilization"),
    "emergency_unacknowledged": lambda board, emergency: _see("safety"),
    "figures_conflict": _form("Edit the release", "revise-release"),
    "group_needed": _group,
    "hospital_over_capacity": _form("Update its capacity", "edit-hospital"),
    "jic_agency_missing": lambda board, served: [
        Remedy("Add a member", "add-jic-member", served.jic)
    ],
    "junior_commander": _relieve,
    "low_air": lambda board, unit: [
        Remedy(
            "Send to rehab", "report-status", unit, {"status": "out_of_service", "out_for": "rehab"}
        )
    ],
    "mobile_command_overdue": _form("Take a fixed post", "move-command-post"),
    "no_representative": _form("Check in a representative", "represent-agency"),
    "not_qualified": _relieve,
    "operations_too_large": lambda board, incident: _see("chart"),
    "order_unacknowledged": _form("Read back", "read-back"),
    "par_due": _call_roll,
    "plan_hours_changed": lambda board, plan: _see("planning"),
    "plan_not_approved": _approve_plan,
    "position_unfilled": _form("Appoint", "appoint"),
    "primary_search_overdue": lambda board, incident: [
        Remedy("Primary all-clear", "reach-benchmark", incident, {"kind": "primary_all_clear"}),
        Remedy("Search not possible", "reach-benchmark", incident, {"kind": "search_not_possible"}),
    ],
    "progress_report_due": _form("Report progress", "report-progress"),
    "request_overdue": lambda board, request: _see("requests"),
    "rit_missing": _stand_up_rit,
    "sitrep_due": lambda board, incident: [
        Remedy("Report", "report-situation", incident),
        *_see("situation"),
    ],
    "span_of_control": _regroup,
    "staging_below_minimum": lambda board, area: [
        Remedy("Order a unit", "order-resource", board.incident),
        *_see("requests"),
    ],
    "team_size": lambda board, team: _see("board"),
    # What has been done cannot be undone, so it can only be acknowledged.
    "transfer_limit": lambda board, command: [],
    "two_in_two_out": lambda board, incident: [
        *_see("safety"),
        Remedy("Declare a life hazard", "move-command-post", board.command),
    ],
    "unified_command_needed": _form("Unify command", "join-command"),
    "work_rest": lambda board, unit: [
        Remedy("Rest it", "report-status", unit, {"status": "out_of_service", "out_for": "rest"})
    ],
}


# Those that arise outside an incident, and so have no board.
REMEDIES_ABOVE: dict[str, Callable[[Any], list[Remedy]]] = {
    "channel_conflict": lambda area_command: [Remedy("Compare them", page="comparison")],
    "coverage_below_minimum": lambda minimum: [Remedy("Change it", "set-minimum", minimum.agency)],
    "delegation_expiring": lambda delegation: [Remedy("Amend it", "amend-delegation", delegation)],
    "inquiry_overdue": lambda inquiry: [Remedy("Answered", "answer-inquiry", inquiry)],
    "resource_conflict": lambda centre: [Remedy("Check priorities", page="priorities")],
    "task_overdue": lambda task: [Remedy("Done", "complete-task", task)],
    "working_agreement_missing": lambda area: [Remedy("Read it", page="area_organization")],
}


def with_remedies(board: Board | None, scope: Scope) -> list[tuple[Advisory, list[Remedy]]]:
    standing = Advisory.objects.filter(scope_id=scope.id, status=Advisory.Status.OPEN)
    concerned = {each: Ref.parse(each.about) for each in standing.order_by("opened_at")}
    ids_by_kind = defaultdict(list)
    for ref in concerned.values():
        ids_by_kind[ref.kind].append(ref.id)
    records = {
        record.ref: record
        for kind, ids in ids_by_kind.items()
        for record in RECORD_TYPES[kind]._default_manager.select_related().filter(id__in=ids)
    }

    def remedies(code: str, about: Record) -> list[Remedy]:
        return REMEDIES[code](board, about) if board else REMEDIES_ABOVE[code](about)

    return [(each, remedies(each.code, records[ref])) for each, ref in concerned.items()]
