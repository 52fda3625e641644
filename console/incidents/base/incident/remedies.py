"""The action that resolves each advisory."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core.records import RECORD_TYPES, Record, Ref, Scope
from core.rules.models import Advisory
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.models import RAPID_INTERVENTION, Element


@dataclass(frozen=True)
class Remedy:
    """A form that resolves an advisory, or an incident page if it takes several steps."""

    label: str
    form: str = ""
    record: Record | None = None
    given: Mapping[str, object] = field(default_factory=dict)
    page: str = ""


def _open_page(page: str) -> list[Remedy]:
    return [Remedy(f"Open {page.capitalize()}", page=page)]


def _settle_loan(fill: Record) -> list[Remedy]:
    return [Remedy("Returned", "record-return", fill), Remedy("Extend the loan", "edit-fill", fill)]


def _regroup(board: Board, about: Record) -> list[Remedy]:
    given = {"element": about.id} if isinstance(about, Element) else {}
    return [Remedy("Regroup", "regroup", board.incident, given), *_open_page("chart")]


def _group(board: Board, about: Record) -> list[Remedy]:
    if isinstance(about, Element):
        return [Remedy("Appoint a chief", "appoint-to-element", about)]
    given = {"position": "group_supervisor"}
    return [Remedy("Form a group", "activate-element", board.incident, given)]


def _relieve(board: Board, holder: Any) -> list[Remedy]:
    if isinstance(holder, Commander):
        return [Remedy("Transfer command", "offer-command", holder)]
    return [Remedy("Stand down", "end-appointment", holder)]


def _replace_commander(board: Board, seat: Record) -> list[Remedy]:
    if board.command:
        return [
            Remedy("Add a commander", "join-command", board.incident),
            Remedy("Return to command", "return-to-command", board.incident),
        ]
    return REMEDIES["command_not_established"](board, board.incident)


def _settle_closure(closure: Record) -> list[Remedy]:
    return [
        Remedy("Reopen the road", "reopen-road", closure),
        Remedy("Change the time", "edit-road-closure", closure),
    ]


def _refill(board: Board, post: Any) -> list[Remedy]:
    if post.element:
        return [Remedy("Appoint", "appoint-to-element", post.element)]
    return [Remedy("Appoint", "appoint", board.incident, {"position": post.position})]


def _start_par(board: Board, incident: Record) -> list[Remedy]:
    if board.open_roll_call or board.missing_persons:
        return _open_page("safety")
    return [Remedy("Start PAR", "call-roll", incident)]


def _stand_up_rit(board: Board, incident: Record) -> list[Remedy]:
    given = {"position": RAPID_INTERVENTION}
    return [Remedy("Assign a team", "activate-element", incident, given), *_open_page("board")]


def _approve_plan(board: Board, period: Any) -> list[Remedy]:
    has_draft = period.plans.filter(status="draft").exists()
    return _open_page("plan") if has_draft else [Remedy("Begin the plan", "begin-plan", period)]


def _restore_template(board: Board, template: Any) -> list[Remedy]:
    if template.uncleared and not template.awaiting:
        restore = Remedy("Clear the topics", "clear-topics", template)
    else:
        restore = Remedy("Approve the template", "approve-release", template)
    return [restore, Remedy("Draft from the template", "use-template", template)]


def _meet_recall(board: Board, notice: Any) -> list[Remedy]:
    recalled = notice.recall.subject_id
    units = [unit for unit in board.units if recalled in {unit.resource_id, unit.person_id}]
    releases = [Remedy("Release", "release-unit", unit) for unit in units]
    if notice.due_at:
        releases += [Remedy("Plan release", "plan-release", unit) for unit in units]
    return [*releases, *_open_page("safety"), *_open_page("command")]


def _form(label: str, name: str) -> Callable[[Board, Any], list[Remedy]]:
    return lambda board, about: [Remedy(label, name, about)]


# Keyed by rule code. Each function receives the record that the advisory is about.
REMEDIES: dict[str, Callable[[Board, Any], list[Remedy]]] = {
    "road_closure_overdue": lambda board, closure: _settle_closure(closure),
    "alarms_before_mutual_aid": _form("Strike an alarm", "set-alarm"),
    "alert_in_force": lambda board, release: [
        Remedy("Draft an all-clear", "correct-release", release),
        Remedy("Retract", "retract-release", release),
    ],
    "arrival_overdue": lambda board, unit: [
        Remedy("Arrived", "unit-arrived", unit),
        Remedy("Change the arrival time", "expect-unit", unit),
    ],
    "arrival_time_missing": lambda board, plan: [
        Remedy("Enter the arrival time", "set-arrival-time", plan),
        Remedy("Home", "report-status", plan.check_in, {"status": "home"}),
    ],
    "assignment_limit": lambda board, about: _open_page("demobilization"),
    "branch_channel": _form("Assign a channel", "edit-element"),
    "command_not_established": lambda board, incident: [
        Remedy("Take command", "take-command", incident),
        Remedy("Record who has command", "record-command", incident),
    ],
    "command_post_missing": _form("Record the command post", "move-command-post"),
    "command_vacated": _replace_commander,
    "commander_without_post": _form("Appoint", "appoint"),
    "cost_ceiling_near": lambda board, incident: [Remedy("See the delegation", page="command")],
    "delegation_exceeded": _form("Amend the delegation", "amend-delegation"),
    "delegation_expiring": _form("Amend the delegation", "amend-delegation"),
    "demob_overdue": lambda board, about: _open_page("demobilization"),
    "emergency_access_taken": _form("End emergency access", "end-emergency-access"),
    "emergency_unacknowledged": lambda board, emergency: _open_page("safety"),
    "figures_conflict": _form("Edit the release", "revise-release"),
    "group_needed": _group,
    "hospital_over_capacity": _form("Update capacity", "edit-hospital"),
    "jic_agency_missing": lambda board, served: [
        Remedy("Add a member", "add-jic-member", served.jic)
    ],
    "junior_commander": _relieve,
    "low_air": lambda board, unit: [
        Remedy(
            "Send to rehab", "report-status", unit, {"status": "out_of_service", "out_for": "rehab"}
        )
    ],
    "mobile_command_overdue": _form("Set up a fixed command post", "move-command-post"),
    "no_representative": _form("Check in a representative", "represent-agency"),
    "not_qualified": _relieve,
    "notice_shelter_closed": _form("Draft it again", "redraft-zone-notice"),
    "operations_too_large": lambda board, incident: _open_page("chart"),
    "order_unacknowledged": _form("Read back", "read-back"),
    "par_due": _start_par,
    "plan_hours_changed": lambda board, plan: _open_page("planning"),
    "plan_not_approved": _approve_plan,
    "position_unfilled": _form("Appoint", "appoint"),
    "position_vacated": _refill,
    "primary_search_overdue": lambda board, incident: [
        Remedy("Primary all-clear", "reach-benchmark", incident, {"kind": "primary_all_clear"}),
        Remedy("Search not possible", "reach-benchmark", incident, {"kind": "search_not_possible"}),
    ],
    "progress_report_due": _form("Report progress", "report-progress"),
    "recall_overdue": _meet_recall,
    "recall_pending": _meet_recall,
    "relief_due": lambda board, representative: [
        Remedy("Relieve", "relieve-representative", representative),
        Remedy("Change the relief time", "edit-representative", representative),
    ],
    "loan_overdue": lambda board, fill: _settle_loan(fill),
    "request_overdue": lambda board, request: _open_page("requests"),
    "resource_reassigned": lambda board, decision: [*_open_page("board"), *_open_page("requests")],
    "resource_recalled": lambda board, notice: [
        Remedy("Order a unit", "order-resource", board.incident),
        *_open_page("board"),
    ],
    "rit_missing": _stand_up_rit,
    "sitrep_due": lambda board, incident: [
        Remedy("Report", "report-situation", incident),
        *_open_page("situation"),
    ],
    "span_of_control": _regroup,
    "staging_below_minimum": lambda board, area: [
        Remedy("Order a unit", "order-resource", board.incident),
        *_open_page("requests"),
    ],
    "surplus_unit_awaited": _form("Release", "release-unit"),
    "team_size": lambda board, team: _open_page("board"),
    "template_disabled": _restore_template,
    # Past transfers cannot be undone, so this advisory can only be acknowledged.
    "transfer_limit": lambda board, command: [],
    "two_in_two_out": lambda board, incident: [
        *_open_page("safety"),
        Remedy("Declare a life hazard", "move-command-post", board.command),
    ],
    "unified_command_needed": _form("Unify command", "join-command"),
    "work_rest": lambda board, unit: [
        Remedy(
            "Send to rest", "report-status", unit, {"status": "out_of_service", "out_for": "rest"}
        )
    ],
    "zone_alert_expired": lambda board, notice: [
        Remedy("Renew the alert", "correct-release", notice),
        *_open_page("evacuation"),
    ],
    "zones_contradict": lambda board, notice: _open_page("evacuation"),
    "zones_not_lifted": lambda board, notice: _open_page("evacuation"),
}


# Remedies for advisories that arise outside an incident, where there is no board.
NON_INCIDENT_REMEDIES: dict[str, Callable[[Any], list[Remedy]]] = {
    "area_commander_missing": lambda area: [
        Remedy("Appoint a commander", "appoint-to-area", area, {"position": "area_commander"}),
        Remedy("Stand down", "stand-down-area-command", area),
    ],
    "area_cost_ceiling_near": lambda area: [Remedy("See the delegation", page="area_organization")],
    "area_incident_restricted": lambda under: [Remedy("Open Requests", page="centre_requests")],
    "area_position_vacated": lambda post: [
        Remedy("Appoint", "appoint-to-area", post.area_command, {"position": post.position})
    ],
    "base_order_overdue": lambda order: [Remedy("Open Resources", page="area_resources")],
    "channel_conflict": lambda area_command: [Remedy("Compare incidents", page="comparison")],
    "coverage_below_minimum": lambda minimum: [
        Remedy("Change the minimum", "set-minimum", minimum.agency)
    ],
    "delegation_exceeded": lambda delegation: [
        Remedy("Amend the delegation", "amend-delegation", delegation)
    ],
    "delegation_expiring": lambda delegation: [
        Remedy("Amend the delegation", "amend-delegation", delegation)
    ],
    "eoc_position_vacated": lambda post: [
        Remedy("Add a replacement", "add-eoc-member", post.eoc, {"role": post.role})
    ],
    "eoc_report_due": lambda about: [Remedy("Open Report", page="eoc_reports")],
    "inquiry_overdue": lambda inquiry: [Remedy("Answered", "answer-inquiry", inquiry)],
    "jic_position_vacated": lambda post: [
        Remedy("Add a replacement", "add-jic-member", post.jic, {"role": post.role})
    ],
    "loan_overdue": _settle_loan,
    "request_overdue": lambda request: [Remedy("Change the request", "edit-item-request", request)],
    "resource_conflict": lambda center: [Remedy("Check priorities", page="priorities")],
    "restricted_approval_waiting": lambda asked: [Remedy("Open Requests", page="centre_requests")],
    "road_closure_overdue": _settle_closure,
    "task_overdue": lambda task: [Remedy("Done", "complete-task", task)],
    "team_position_vacated": lambda post: [
        Remedy(
            "Add a replacement",
            "add-team-member",
            post.team,
            {"position": post.position, "standing": post.standing},
        )
    ],
    "working_agreement_missing": lambda area: [
        Remedy("Review the agreement", page="area_organization")
    ],
}


def with_remedies(board: Board | None, scope: Scope) -> list[tuple[Advisory, list[Remedy]]]:
    advisories = Advisory.objects.filter(scope_id=scope.id, status=Advisory.Status.OPEN)
    subjects = {each: Ref.parse(each.about) for each in advisories.order_by("opened_at")}
    ids_by_kind = defaultdict(list)
    for ref in subjects.values():
        ids_by_kind[ref.kind].append(ref.id)
    records = {
        record.ref: record
        for kind, ids in ids_by_kind.items()
        for record in RECORD_TYPES[kind]._default_manager.select_related().filter(id__in=ids)
    }

    def remedies(code: str, about: Record) -> list[Remedy]:
        return REMEDIES[code](board, about) if board else NON_INCIDENT_REMEDIES[code](about)

    return [(each, remedies(each.code, records[ref])) for each, ref in subjects.items()]
