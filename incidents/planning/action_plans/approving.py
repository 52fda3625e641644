from hashlib import sha256
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

from core.access.actor import Actor
from core.api.encoding import encode
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.command.commanders.decisions import (
    commander_names,
    commanders_yet_to_agree,
    sign_decision,
)
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.planning.action_plans.drafting import refresh_draft
from incidents.planning.action_plans.models import ActionPlan, FrozenPlan, PlanApproval
from incidents.planning.action_plans.printed_content import track_printed_content
from incidents.planning.action_plans.queries import plans_of
from incidents.planning.action_plans.review import Review
from incidents.planning.action_plans.rules import require_draft_plan

Status = ActionPlan.Status


@action
def approve_plan(
    *, actor: Actor, action_plan: ActionPlan, version: int, comment: str = ""
) -> ActionPlan:
    """Approve this version of the plan.

    The last commander's approval freezes it. A comment is required if the plan has gaps.
    """
    plan = action_plan
    _decide(actor, plan, version=version, agrees=True, comment=comment)
    if not comment and (gaps := Review(plan).gaps):
        raise Conflict(
            " ".join(each.message for each in gaps[:5]),
            code="plan_has_gaps",
            field="comment",
            next_step="Have the gaps filled, or add a comment explaining why you approve anyway.",
        )
    if not pending_approvers(plan):
        _freeze(actor, plan)
    return plan


@action
def request_plan_changes(
    *, actor: Actor, action_plan: ActionPlan, version: int, comment: str
) -> ActionPlan:
    """Return the plan for changes, with a comment on what must change."""
    _decide(actor, action_plan, version=version, agrees=False, comment=comment)
    return action_plan


def pending_approvers(plan: ActionPlan) -> list[Commander]:
    return commanders_yet_to_agree(
        commanders_of(plan.incident), plan.approvals.filter(version=plan.version)
    )


def put_in_force(actor: Actor, incident: Incident) -> None:
    """Put in force the latest approved plan whose period has started.

    Until there is a newer one, the previous plan stays in force.
    """
    begun = [OperationalPeriod.Status.CURRENT, OperationalPeriod.Status.ENDED]
    plans = ActionPlan.objects.filter(
        incident=incident,
        status__in=[Status.APPROVED, Status.IN_FORCE],
        operational_period__status__in=begun,
    )
    latest = plans.order_by("operational_period__starts_at", "amendment").last()
    for plan in plans.exclude(pk=latest.pk) if latest else ():
        supersede(actor, plan)
    if latest and latest.status == Status.APPROVED:
        latest.status = Status.IN_FORCE
        writing.save(actor, latest, "took_effect", f"{latest} is in force")


def supersede(actor: Actor, plan: ActionPlan) -> None:
    plan.status = Status.SUPERSEDED
    writing.save(actor, plan, "superseded", f"{plan} is superseded")


def _decide(actor: Actor, plan: ActionPlan, *, version: int, **details: Any) -> None:
    actor.authorize(roles.DECIDE, plan)
    require_draft_plan(plan)
    if version != plan.version:
        raise Conflict(
            f"The plan has changed, and is now at version {plan.version}.",
            code="version_changed",
            field="version",
            next_step="Review the latest version, then decide.",
        )
    # Check-ins and representatives change too often to be followed, so they are compared here.
    track_printed_content(plan, only_if_decided=True)
    version = plan.version
    decision = PlanApproval(incident=plan.incident, action_plan=plan, version=version, **details)
    sign_decision(actor, decision, authors=list(plan.authors.values_list("id", flat=True)))
    stance = "approves" if decision.agrees else "asks for changes to"
    summary = writing.with_reason(
        f"{decision} {stance} version {version} of the plan", decision.comment
    )
    writing.save(actor, decision, "created", summary)


def _freeze(actor: Actor, plan: ActionPlan) -> None:
    for earlier in plan.operational_period.plans.filter(status=Status.APPROVED):
        supersede(actor, earlier)
    plan.status, plan.approved_at, plan.awaiting = Status.APPROVED, actor.now(), []
    document = encode(import_string(settings.PLAN_COMPOSER)(plan))
    plan.digest = sha256(document).hexdigest()
    writing.save(
        actor,
        plan,
        "approved",
        f"{plan} approved by {commander_names(commanders_of(plan.incident))}",
    )
    FrozenPlan.objects.create(plan=plan, document=document.decode())
    later = plans_of(plan.incident).filter(operational_period__starts_at__gt=plan.starts_at)
    if (following := later.first()) and following.is_draft and not following.prepared_by:
        refresh_draft(following, plan)
    put_in_force(actor, plan.incident)
    plan.refresh_from_db()
