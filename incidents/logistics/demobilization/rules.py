from datetime import datetime, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, clock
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
    same = Q(resource=OuterRef("check_in__resource")) | Q(person=OuterRef("check_in__person"))
    # A check-in at an exercise does not show that a real unit got home.
    same &= REAL | Q(incident__nature=OuterRef("incident__nature"))
    checked_in_elsewhere = Exists(
        CheckIn.objects.filter(same, checked_in_at__gt=OuterRef("check_in__released_at"))
    )
    on_the_road = Q(status="completed", arrives_at__isnull=False, check_in__status__in=ON_THE_ROAD)
    # A reassigned unit is tracked by the incident that it is going to.
    plans = Demobilization.objects.filter(
        UNDER_WAY | (on_the_road & Q(reassign_to=None) & ~checked_in_elsewhere)
    )
    return plans.filter(incident=incident).select_related("check_in")


@clock(
    "A release time has passed without a check-out, or an arrival time has passed without a "
    "report. It is raised again after two hours.",
    code="demob_overdue",
    within=Incident,
    following=[Demobilization, CheckIn],
)
def demob_overdue(incident: Incident) -> Findings:
    for plan in fetch(_plans_to_track, incident):
        unit = plan.check_in
        due_at, what = plan.release_at, "for release"
        if unit.released_at and plan.arrives_at:
            due_at, what = plan.arrives_at, "home"
        late = f"{unit} was due {what} at {local_text(due_at, incident.time_zone)}."
        if timezone.now() < due_at + ESCALATION:
            yield Finding(plan, late, Due(due_at, f"{unit} is due {what}"))
        if timezone.now() >= due_at:
            yield Finding(
                unit,
                f"STILL NO REPORT. {late}",
                Due(due_at + ESCALATION, f"{unit} is two hours overdue"),
            )


@board_clock(
    "A resource is within two days of its last work day (by default, day 14), with no "
    "release planned by then.",
    CheckIn,
    Demobilization,
    code="assignment_limit",
)
def assignment_limit(board: Board) -> Findings:
    ends = {unit: unit.last_work_at for unit in board.on_scene if unit.last_work_at}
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
    for unit in board.on_scene:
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
