from datetime import datetime, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from core.journal.work import current_work
from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.rules.catalog import refusal
from core.times import local_text
from core.wording import listed
from incidents.base.incident.commitments import REAL
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory, board_clock
from incidents.operations.resources.check_ins.models import FULL_REST, CheckIn
from incidents.operations.resources.check_ins.releasing import before_release

ESCALATION = timedelta(hours=2)
NOTICE = timedelta(days=2)
ON_THE_ROAD = [CheckIn.Status.RELEASED, CheckIn.Status.TRAVELLING]


@before_release
@refusal(
    "A planned demobilization ends when each required unit has signed the check-out, or command "
    "waives it with a reason.",
    code="checkout_incomplete",
)
def require_complete_checkout(unit: CheckIn) -> Problem | None:
    plan = unit.demobilizations.filter(UNDER_WAY).first()
    if plan is None or plan.waived_because or not plan.unsigned:
        return None
    return Conflict(
        f"The check-out of {unit} still needs sign-off from: {listed(plan.unsigned.values(), 9)}.",
        next_step="Get the sign-offs, or ask command to waive them.",
        about=str(plan.ref),
    )


def _plans_to_track(incident: Incident) -> QuerySet[Demobilization]:
    """The plans that are under way, and those whose units nobody else is expecting yet."""
    same = Q(resource=OuterRef("check_in__resource")) | Q(person=OuterRef("check_in__person"))
    # A check-in at an exercise does not show that a real unit got home.
    same &= REAL | Q(incident__nature=OuterRef("incident__nature"))
    has_arrived = Q(checked_in_at__gte=OuterRef("check_in__released_at"))
    # The incident that expects a unit at a stated time warns if it is late.
    is_expected = Q(released_at=None, checked_in_at=None, expected_at__isnull=False)
    tracked_elsewhere = Exists(
        CheckIn.objects.filter(same, has_arrived | is_expected).exclude(id=OuterRef("check_in"))
    )
    on_the_road = Q(status="completed", check_in__status__in=ON_THE_ROAD) & ~tracked_elsewhere
    plans = Demobilization.objects.filter(UNDER_WAY | on_the_road, incident=incident)
    return plans.select_related("check_in").order_by("release_at")


def tracked_plans(incident: Incident) -> list[Demobilization]:
    return fetch(_plans_to_track, incident)


def _tracked_once(incident: Incident) -> list[Demobilization]:
    return current_work().read_once((tracked_plans, incident.id), lambda: tracked_plans(incident))


@clock(
    "A release time has passed without a check-out, or an arrival time has passed without a "
    "report. It is raised again after two hours.",
    code="demob_overdue",
    within=Incident,
    following=[Demobilization, CheckIn],
)
def demob_overdue(incident: Incident) -> Findings:
    for plan in _tracked_once(incident):
        unit = plan.check_in
        due_at, what = plan.release_at, "for release"
        if unit.released_at:
            if plan.arrives_at is None:
                continue
            due_at, what = plan.arrives_at, "to arrive" if plan.reassign_to_id else "home"
        late = f"{unit} was due {what} at {local_text(due_at, incident.time_zone)}."
        if timezone.now() < due_at + ESCALATION:
            yield Finding(plan, late, Due(due_at, f"{unit} is due {what}"))
        if timezone.now() >= due_at:
            yield Finding(
                unit,
                f"STILL NO REPORT. {late}",
                Due(due_at + ESCALATION, f"{unit} is two hours overdue"),
            )


@advisory(
    "A resource has departed with no arrival time, so nothing would show that it is overdue.",
    code="arrival_time_missing",
    within=Incident,
    following=[Demobilization, CheckIn],
)
def arrival_time_missing(incident: Incident) -> Findings:
    for plan in _tracked_once(incident):
        if plan.check_in.status == CheckIn.Status.TRAVELLING and plan.arrives_at is None:
            yield Finding(plan, f"{plan.check_in} left with no arrival time.")


@board_clock(
    "A resource is within two days of its last work day (by default, day 14), with no "
    "release planned by then.",
    CheckIn,
    Demobilization,
    code="assignment_limit",
)
def assignment_limit(board: Board) -> Findings:
    ends = {unit: unit.last_work_at for unit in board.units if unit.last_work_at}
    leaving = (
        {plan.check_in_id: plan.release_at for plan in demobilizations_on(board)} if ends else {}
    )
    staying = sorted(
        (u for u, end in ends.items() if u.id not in leaving or leaving[u.id] > end),
        key=lambda u: ends[u],
    )
    near = [unit for unit in staying if ends[unit] - NOTICE <= timezone.now()]
    if near:
        first = local_text(ends[near[0]], board.incident.time_zone)
        yield Finding(
            board.incident,
            f"The last work day is near for {listed(near)}. The earliest ends {first}.",
        )
    # Only the next unit needs a deadline. When it passes, this rule runs again and adds that unit
    # to the finding above.
    for unit in staying[len(near) : len(near) + 1]:
        yield Finding(unit, "", Due(ends[unit] - NOTICE, f"{unit} nears its last work day"))


@board_advisory(
    "A crew has had less than one hour of rest for every two hours of work, "
    "before a shift or the drive home.",
    CheckIn,
    Demobilization,
    code="work_rest",
)
def work_rest(board: Board) -> Findings:
    leaving = (
        {plan.check_in_id: plan for plan in demobilizations_on(board)} if board.on_scene else {}
    )
    for unit in board.units:
        plan = leaving.get(unit.id)
        if (
            plan
            and plan.status == plan.Status.OPEN
            and (why := rest_shortfall_reason(unit, plan.release_at))
        ):
            yield Finding(unit, f"{unit} is scheduled to drive, but {why}.")
        elif unit.working_since and unit.rested_at and unit.working_since < unit.rested_at:
            hours = (unit.rested_at - unit.working_since) / timedelta(hours=1)
            yield Finding(
                unit, f"{unit} went back to work {hours:.1f} hours short of its required rest."
            )


def rest_shortfall_reason(unit: CheckIn, leaving_at: datetime) -> str:
    if unit.working_since is None:
        return (
            "will not have finished its rest"
            if unit.rested_at and unit.rested_at > leaving_at
            else ""
        )
    worked = leaving_at - unit.working_since
    return (
        f"has no rest recorded in {worked // timedelta(hours=1)} hours"
        if worked > FULL_REST
        else ""
    )


def demobilizations_on(board: Board) -> list[Demobilization]:
    """The demobilizations under way, read once for each board."""
    return board.read_once(_under_way_at)


def _under_way_at(incident: Incident) -> QuerySet[Demobilization]:
    return Demobilization.objects.filter(UNDER_WAY, incident=incident).order_by("release_at")
