"""The ICS forms that report what has happened at an incident."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from operator import itemgetter
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from core.journal.models import Event
from core.journal.queries import visible_events
from core.journal.struck import without_struck
from core.observations import without_postdated
from incidents.base.log.models import LogEntry
from incidents.ics_forms.figures import draw_chart, street_map
from incidents.ics_forms.sheets import Sheet, Source, joined, labeled, lines, numbered
from incidents.logistics.demobilization.models import SIGN_OFFS, Demobilization
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.messages.models import GeneralMessage
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.history import Change, status_history
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import Order
from incidents.operations.safety.hazards.models import Hazard
from incidents.planning.action_plans.queries import open_objectives

# Bookkeeping events that are side effects of an action, and do not belong in an activity log.
UNLOGGED_TYPES = ["action_plan.revised", "check_in.status_changed", "resource_request.updated"]
UNLOGGED_KINDS = [
    "claim",
    "cost_share",
    "purchase",
    "rate",
    "time_correction",
    "release_version",
    "work_assignment",
]


def briefing(source: Source) -> Iterator[Sheet]:
    board, incident = source.board, source.incident
    report = source.records(without_postdated(SituationReport.objects.order_by("as_of"))).last()
    hazards = (f"Hazard: {h}. {h.precaution}" for h in source.records(Hazard.objects.current()))
    orders = source.records(Order.objects.select_related("check_in"), during="sent_at")
    notes = source.records(LogEntry.objects.filter(struck_at=None), during="occurred_at")
    actions = [(each.sent_at, f"{each.check_in}: {each}") for each in orders]
    actions += [(each.occurred_at, each.text) for each in notes]
    actions += [(each.reached_at, str(each)) for each in board.benchmarks]

    def resource(unit: CheckIn) -> list[object]:
        times = (source.when(each, brief=True) for each in (unit.ordered_at, unit.expected_at))
        notes = joined(unit.assignment, unit.get_status_display())
        return [unit.get_kind_display(), unit, *times, "Yes" if unit.checked_in_at else "", notes]

    yield source.sheet(
        "201",
        {
            2: incident.number,
            3: source.when(incident.started_at),
            4: street_map(board, pixels=520),
            5: lines(
                incident.location,
                incident.description,
                labeled("Radio name", board.command),
                board.initial_report,
                report,
                report and report.summary,
                *hazards,
            ),
            6: source.prepared,
            7: numbered(open_objectives(incident)),
            8: [[source.when(at, brief=True), text] for at, text in sorted(actions)],
            9: draw_chart(board),
            10: [resource(unit) for unit in board.units],
        },
    )


def status_changes(source: Source) -> Iterator[Sheet]:
    check_ins = source.records(CheckIn.objects.all(), check_in="id")
    names = dict(check_ins.values_list("id", "name"))
    places, period = (
        dict(Element.objects.filter(incident=source.incident).values_list("id", "name")),
        source.period,
    )

    def state(change: Change) -> str:
        place = change.element_id and places.get(change.element_id)
        return joined(place, change.task, CheckIn.Status(change.status).label, change.out_for)

    changes = sorted(
        (new.at, names[unit_id], CheckIn.Status(new.status).label, state(old), state(new))
        for unit_id, history in status_history(check_ins).items()
        for old, new in pairwise(history)
        if state(old) != state(new) and (not period or period.starts_at <= new.at < period.ends_at)
    )
    rows = [[*cells, source.when(at)] for at, *cells in changes]
    yield source.sheet("210", {2: source.span(period), "3-7": rows, 9: source.prepared})


def check_in_list(source: Source) -> Iterator[Sheet]:
    arrived = CheckIn.objects.exclude(checked_in_at=None).select_related("agency", "element")
    units = list(
        source.records(arrived, during="checked_in_at", check_in="id").order_by("checked_in_at")
    )

    def row(unit: CheckIn) -> list[object]:
        what = joined(unit, unit.get_kind_display(), unit.type and f"type {unit.type}")
        at = source.when(unit.checked_in_at, brief=True)
        return [
            what,
            unit.order_number,
            at,
            unit.leader,
            unit.headcount,
            unit.contact,
            unit.agency,
            "",
            "",
            unit.assignment,
            "",
            at,
        ]

    places = joined(*dict.fromkeys(unit.location for unit in units))
    head = {
        2: source.incident.number,
        3: places if len(places) < 60 else "Several",
        4: source.when(source.incident.started_at),
    }
    yield source.sheet("211", head | {"5-16": [row(unit) for unit in units], 17: source.prepared})


def messages(source: Source) -> Iterator[Sheet]:
    first = (
        GeneralMessage.objects.filter(in_reply_to=None)
        .prefetch_related("replies")
        .order_by("sent_at")
    )
    for each in source.records(first, during="sent_at", general_message="id"):
        replies = sorted(each.replies.all(), key=lambda reply: reply.sent_at)
        date, _, time = source.when(each.sent_at).rpartition(", ")
        several = len(replies) > 1
        values = {
            2: each.to_name,
            3: each.from_name,
            4: each.subject,
            5: date,
            6: time,
            7: each.text,
        }
        values[9] = lines(*(f"{r.from_name}: {r.text}" if several else r.text for r in replies))
        values[10] = lines(*(f"{r.from_name}, {source.when(r.sent_at)}" for r in replies))
        yield source.sheet("213", values, each.subject)


def resource_requests(source: Source) -> Iterator[Sheet]:
    requests = ResourceRequest.objects.prefetch_related("fills__agency").order_by("number")
    for each in source.records(requests, during="requested_at", resource_request="id"):
        yield request_sheet(source, each)


def request_sheet(source: Source, request: ResourceRequest) -> Sheet:
    fills = sorted(request.fills.all(), key=lambda each: each.created_at)
    sent = [fill for fill in fills if fill.is_sent]
    arrival = max((fill.arrives_at for fill in sent if fill.arrives_at), default=None)
    costs = [fill.cost for fill in sent if fill.cost is not None]
    estimate = request.estimated_cost and f"${request.estimated_cost:,}"
    days = f"For {request.days} day{'' if request.days == 1 else 's'}"
    if request.is_counted:
        order = [request.amount(request.quantity), request.get_category_display()]
        days = days if request.days > 1 else ""
    else:
        order = [str(request.quantity), request.get_kind_display()]
    return source.sheet(
        "213rr",
        {
            2: source.when(request.requested_at),
            3: request.order_number,
            4: [
                [
                    *order,
                    request.type,
                    lines(request.item, request.purpose, days),
                    source.when(request.needed_by),
                    source.when(arrival),
                    f"${sum(costs):,}" if costs else estimate,
                ]
            ],
            5: lines(request.report_to, labeled("Contact", request.contact)),
            6: request.substitutes,
            7: joined(request.requested_by, request.requested_for),
            8: request.get_urgency_display(),
            10: request.order_number if sent else "",
            11: lines(*(labeled(str(fill.agency), fill.contact) for fill in sent)),
            12: lines(*dict.fromkeys(joined(fill.agency, fill.agreed_by) for fill in sent)),
            13: lines(
                joined(request.get_status_display(), request.reason),
                *(f"{fill}: {_progress_of(fill, source)}" for fill in fills),
            ),
            14: request.approved_by,
            15: source.when(request.approved_at),
            16: request.holder,
        },
        request.order_number,
    )


def _progress_of(fill: Fill, source: Source) -> str:
    amount = fill.request.amount
    return joined(
        fill.get_status_display().lower(),
        fill.delivered and fill.undelivered and f"{amount(fill.delivered)} delivered",
        fill.returned and f"{amount(fill.returned)} returned",
        fill.on_loan and f"on loan until {source.when(fill.due_back_at)}",
    )


def activity_logs(source: Source) -> Iterator[Sheet]:
    """Yield an ICS 214 for each person's time in a position.

    It lists what the person did, and what others recorded on their behalf.
    """
    assert source.viewer
    period, narrowing = source.period, {"person": "person"}
    commanders = source.records(
        Commander.objects.select_related("agency", "person__account"), **narrowing
    )
    staff = source.records(
        Appointment.objects.select_related("agency", "element", "person__account"), **narrowing
    )
    events = without_struck(visible_events(source.viewer, [source.incident.id]))
    events = events.order_by("occurred_at", "seq")
    events = events.exclude(type__in=UNLOGGED_TYPES).exclude(subject_kind__in=UNLOGGED_KINDS)
    for post in [*commanders.order_by("started_at"), *staff.order_by("started_at")]:
        since: datetime = max(post.started_at, period.starts_at if period else post.started_at)
        until = min(filter(None, [post.ended_at, period and period.ends_at, timezone.now()]))
        if since > until:
            continue
        by_person = Q(on_behalf_of_id=post.person_id)
        if account := getattr(post.person, "account", None):
            by_person |= Q(actor_id=account.id, on_behalf_of_id=None)
        entries = sorted(
            (each for each in as_amended(events.filter(by_person)) if since <= each[0] <= until),
            key=itemgetter(0),
        )
        title = getattr(post, "full_title", "Incident commander")
        values: dict[int, Any] = {
            2: source.span(period) or f"{source.when(since)} to {source.when(until)}"
        }
        values |= {
            3: post.name,
            4: title,
            5: post.agency,
            6: _led_by(source, post),
            8: source.prepared,
        }
        values[7] = [[source.when(at, brief=True), summary] for at, summary in entries]
        yield source.sheet("214", values, f"{post}, {title}")


def as_amended(events: QuerySet[Event]) -> Iterator[tuple[datetime, str]]:
    """Yield each event's time and summary. A log entry has its corrected time and text."""
    amended = Event.objects.filter(
        subject_id__in=events.values("subject_id"), type="log_entry.amended"
    )
    entries = LogEntry.objects.filter(id__in=amended.values("subject_id")).in_bulk()
    for type_, subject_id, at, summary in events.values_list(
        "type", "subject_id", "occurred_at", "summary"
    ):
        if type_ == "log_entry.created" and (entry := entries.get(subject_id)):
            yield entry.occurred_at, entry.text
        elif type_ != "log_entry.amended":
            yield at, summary


def check_outs(source: Source) -> Iterator[Sheet]:
    plans = Demobilization.objects.exclude(status="cancelled").select_related(
        "check_in__agency", "reassign_to"
    )
    for plan in source.records(plans, during="release_at", check_in="check_in").order_by(
        "release_at"
    ):
        unit, signed = plan.check_in, {each["position"]: each for each in plan.sign_offs}

        def row(position: str, plan: Demobilization = plan, signed: Any = signed) -> list[object]:
            each = signed.get(position, {})
            at = source.when(datetime.fromisoformat(each["signed_at"]), brief=True) if each else ""
            required = "Yes" if position in plan.required_sign_offs else ""
            return [required, SIGN_OFFS[position], each.get("remarks"), each.get("name"), at]

        travel = {
            "Destination": plan.destination,
            "Method": plan.travel_method,
            "Contact while traveling": unit.contact,
            "Actual release": source.when(unit.released_at),
            "Estimated arrival": source.when(plan.arrives_at),
            "Notified": joined(plan.notified, source.when(plan.notified_at)),
        }
        yield source.sheet(
            "221",
            {
                2: source.incident.number,
                3: source.when(plan.release_at),
                4: joined(unit, unit.agency),
                5: unit.order_number,
                6: [row(position) for position in SIGN_OFFS],
                7: lines(
                    labeled("Approved by", plan.approved_by),
                    labeled("Waived by command", plan.waived_because),
                ),
                8: lines(*(f"{label}: {value}" for label, value in travel.items())),
                9: source.name_of(plan.reassign_to) if plan.reassign_to else "No",
                10: source.prepared,
            },
            unit.name,
            is_draft=not plan.approved_at,
        )


def _led_by(source: Source, post: Appointment | Commander) -> list[list[object]]:
    """List the resources that a person leads. This is known only while they hold the position."""
    node = source.board.nodes.get(getattr(post, "element_id", None))
    leads = isinstance(post, Commander) or post.element_id
    if post.ended_at or node is None or not leads:
        return []
    rows: list[list[object]] = [
        [c.holder, c.holder.full_title, c.holder.agency] for c in node.children if c.holder
    ]
    return rows + [
        [joined(unit, unit.leader), unit.get_kind_display(), unit.agency]
        for unit in node.units_directed
    ]
