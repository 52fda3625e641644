from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from django.db.models import Sum
from django.utils import timezone

from agencies.people.queries import agency_zone
from areacommand.delegations.models import POWERS, Delegation, delegations_to
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.records import Record, Scope
from core.rules.advisories import Due, Finding, Findings, clock
from core.rules.catalog import refusal
from core.times import local_text
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, register_veto
from incidents.complexes.totals import with_parts
from incidents.finance.costs import Costs
from incidents.finance.models import Purchase, Rate, TimeCorrection
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import estimated_cost
from incidents.operations.command.complex_parts.models import complex_membership, parts_of

NEAR_CEILING_RATIO = Decimal("0.8")
MAX_EXPIRY_NOTICE = timedelta(hours=24)


@refusal(
    "A team or commander with a delegation of authority must stay within its powers, cost "
    "ceiling and dates. A delegation cannot be broader than its source. This rule never blocks "
    "tactical or safety actions.",
    code="outside_delegation",
)
def require_within_delegation(
    objections: Iterator[str], *, field: str | None = None
) -> Problem | None:
    if objection := next(objections, None):
        return Conflict(
            objection,
            field=field,
            next_step="Ask the person who signed the delegation to amend it.",
        )
    return None


@register_veto
def enforce_delegation(
    actor: Actor, act: OverseenAction, incident: Incident, about: Record | None
) -> None:
    power = OverseenAction.REQUEST_RESOURCES if act == OverseenAction.ORDER_DIRECTLY else act
    if power in POWERS:
        require_within_delegation(_objections_to(actor, power, incident, about))


def wider_than_source(delegation: Delegation) -> Iterator[str]:
    source = delegation.source
    if source is None:
        return
    for power in set(delegation.powers) - set(source.powers):
        yield f"The area command has no authority to {POWERS[power].lower()}."
    if delegation.effective_at < source.effective_at or delegation.expires_at > source.expires_at:
        yield f"The area command's own delegation runs {_term(source)}."
    if source.cost_ceiling is not None:
        others = source.passed_on.current().exclude(pk=delegation.pk)
        left = source.cost_ceiling - others.aggregate(sum=Sum("cost_ceiling", default=0))["sum"]
        if delegation.cost_ceiling is None or delegation.cost_ceiling > left:
            yield f"The area command has ${max(left, 0):,} of its cost ceiling left to delegate."


def not_in_force(delegation: Delegation) -> Iterator[str]:
    if not delegation.is_in_force(timezone.now()):
        yield f"{delegation} " + (
            "has ended." if delegation.ended_at else f"runs {_term(delegation)}."
        )


@clock(
    "A delegation of authority expires within 24 hours, or within a quarter of its length if "
    "that is shorter.",
    code="delegation_expiring",
    within=Scope,
    following=[Delegation],
)
def delegation_expiring(scope: Scope) -> Findings:
    for each in delegations_to(scope):
        notice = min((each.expires_at - each.effective_at) / 4, MAX_EXPIRY_NOTICE)
        message = f"{each} expires {local_text(each.expires_at, agency_zone(each.agency))}."
        yield Finding(each, message, Due(each.expires_at - notice, f"{each} expires soon"))


def _objections_to(
    actor: Actor, power: str, incident: Incident, about: Record | None
) -> Iterator[str]:
    now, part = timezone.now(), complex_membership(incident)
    begun = Delegation.objects.current().filter(effective_at__lte=now)
    held = list(begun.filter(scope_id=incident.id))
    if part and not held:
        incident, held = part.complex, list(begun.filter(scope_id=part.complex_id))
    # A complex with no delegation of its own is limited by the delegations of its incidents.
    held = held or list(begun.filter(scope_id__in=parts_of(incident).values("incident")))
    # The executives who delegated keep their own authority, so the limits do not apply to them.
    if not held or actor.may(roles.SET_OBJECTIVES, incident):
        return
    in_force = [each for each in held if each.is_in_force(now)]
    if not in_force:
        yield from not_in_force(held[0])
    allowing = [each for each in in_force if power in each.powers]
    if not allowing:
        yield f"{held[0]} gives no authority to {POWERS[power].lower()}."
    elif isinstance(about, ResourceRequest) and all(
        each.cost_ceiling is not None for each in allowing
    ):
        ceiling = sum(each.cost_ceiling or 0 for each in allowing)
        since = min(each.effective_at for each in allowing)
        cost = estimated_cost(incident__in=with_parts(incident), created_at__gte=since)
        if cost > ceiling:
            yield f"This brings requests to ${cost:,}, and the ceiling is ${ceiling:,}."


def _term(delegation: Delegation) -> str:
    zone = agency_zone(delegation.agency)
    start, end = (
        local_text(each, zone) for each in (delegation.effective_at, delegation.expires_at)
    )
    return f"from {start} to {end}"


@clock(
    "Costs since a delegation began have reached 80% of its ceiling. This is checked every hour.",
    code="cost_ceiling_near",
    within=Incident,
    following=[Delegation, Purchase, Rate, TimeCorrection],
)
def cost_ceiling_near(incident: Incident) -> Findings:
    capped = [each for each in delegations_to(incident) if each.cost_ceiling is not None]
    if not capped:
        return
    now, since = timezone.now(), min(each.effective_at for each in capped)
    ceiling = sum(each.cost_ceiling or 0 for each in capped)
    spent = sum(
        Costs(each, now).total - Costs(each, min(since, now)).total for each in with_parts(incident)
    )
    # The message has no dollar amounts. Everyone on the incident sees an advisory, and not all of
    # them may see costs.
    if spent > ceiling:
        yield Finding(incident, "Cost is over the ceiling of the delegation of authority.")
    elif spent and spent >= ceiling * NEAR_CEILING_RATIO:
        yield Finding(incident, "Cost is near the ceiling of the delegation of authority.")
    next_hour = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    yield Finding(capped[0], "", Due(next_hour, "Cost is checked against the ceiling"))
