from hashlib import sha256
from typing import Any

from core.access.actor import Actor
from core.api.encoding import encode
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from incidents import roles
from incidents.command.decisions import names, sign, still_to_agree
from incidents.command.models import Commander
from incidents.command.queries import commanders_of
from incidents.forms.binding import compose_plan
from incidents.forms.sheets import Source
from incidents.planning.models import OperationalPeriod
from incidents.plans.drafting import carry_again
from incidents.plans.models import ActionPlan, FrozenPlan, PlanApproval
from incidents.plans.queries import plans_of
from incidents.plans.review import Review
from incidents.plans.rules import plan_frozen
from incidents.register.models import Incident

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
    if not yet_to_approve(plan):
        _freeze(actor, plan)
    return plan


@action
def send_plan_back(
    *, actor: Actor, action_plan: ActionPlan, version: int, comment: str
) -> ActionPlan:
    """Return the plan for changes, with a comment on what must change."""
    _decide(actor, action_plan, version=version, agrees=False, comment=comment)
    return action_plan


def yet_to_approve(plan: ActionPlan) -> list[Commander]:
    return still_to_agree(commanders_of(plan.incident), plan.approvals.filter(version=plan.version))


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
    plan_frozen(plan)
    if version != plan.version:
        raise Conflict(
            f"The plan has been edited, and is now at version {plan.version}.",
            code="version_changed",
            field="version",
            next_step="Review the latest version, then decide.",
        )
    decision = PlanApproval(incident=plan.incident, action_plan=plan, version=version, **details)
    sign(actor, decision, authors=list(plan.authors.values_list("id", flat=True)))
    stance = "approves" if decision.agrees else "asks for changes to"
    summary = writing.with_reason(
        f"{decision} {stance} version {version} of the plan", decision.comment
    )
    writing.save(actor, decision, "created", summary)


def _freeze(actor: Actor, plan: ActionPlan) -> None:
    for earlier in plan.operational_period.plans.filter(status=Status.APPROVED):
        supersede(actor, earlier)
    plan.status, plan.approved_at, plan.awaiting = Status.APPROVED, actor.now(), []
    document = encode(compose_plan(plan, Source(plan.incident)))
    plan.digest = sha256(document).hexdigest()
    writing.save(
        actor, plan, "approved", f"{plan} approved by {names(commanders_of(plan.incident))}"
    )
    FrozenPlan.objects.create(plan=plan, document=document.decode())
    later = plans_of(plan.incident).filter(operational_period__starts_at__gt=plan.starts_at)
    if (following := later.first()) and following.is_draft and not following.prepared_by:
        carry_again(following, plan)
    put_in_force(actor, plan.incident)
    plan.refresh_from_db()
