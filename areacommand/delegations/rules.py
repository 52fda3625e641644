from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import chain

from django.utils import timezone

from agencies.people.queries import agency_zone
from areacommand.delegations import limits
from areacommand.delegations.binding import begun_at, binding_at_area_command, binding_at_incident
from areacommand.delegations.life_safety import life_safety_reason, record_exception
from areacommand.delegations.models import POWERS, Delegation, delegations_to
from areacommand.delegations.spending import spent_under
from areacommand.oversight.models import AreaCommand, approving_area_command
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.records import Record, Scope
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.rules.catalog import refusal
from core.times import local_text
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, register_charging, register_veto
from incidents.finance.equipment.models import CodeAssignment, Mileage
from incidents.finance.models import Purchase, Rate, TimeCorrection
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import complex_membership
from incidents.operations.liaison.participation.models import Participation

NEAR_CEILING_RATIO = Decimal("0.8")
MAX_EXPIRY_NOTICE = timedelta(hours=24)


@refusal(
    "A team, commander or area command with a delegation of authority must stay within its powers, "
    "cost ceiling and dates. It binds only that agency's seat, and cannot be broader than its "
    "source. This rule never blocks tactics or life safety.",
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
    """Enforce the delegations that bind the actor, or the commander whom the action is `about`."""
    power = OverseenAction.REQUEST_RESOURCES if act == OverseenAction.ORDER_DIRECTLY else act
    if power not in POWERS:
        return
    seat = about if isinstance(about, Commander) else None
    binding = binding_at_incident(actor, incident, begun_at(incident), seat)
    for level, held in _by_level(incident, binding):
        objections = limits.beyond_powers(held, power)
        if act == OverseenAction.REQUEST_RESOURCES and isinstance(about, ResourceRequest):
            objections = chain(objections, limits.over_incident_ceiling(held, power, level, about))
        _refuse_or_flag(actor, held, objections, power, incident, about)


@register_veto
def enforce_on_filling(
    actor: Actor, act: OverseenAction, incident: Incident, about: Record | None
) -> None:
    if act != OverseenAction.FILL_REQUEST or not isinstance(about, ResourceRequest):
        return
    over = approving_area_command(incident)
    if over and about.handler == over.ref and actor.may(roles.FIND_RESOURCES, over):
        enforce_area_delegation(actor, OverseenAction.REQUEST_RESOURCES, over, incident, about)


def enforce_area_delegation(
    actor: Actor,
    power: OverseenAction,
    area_command: AreaCommand,
    incident: Incident | None = None,
    about: Record | None = None,
) -> None:
    """Hold an area command's staff to its own delegations, in a matter of one incident or all."""
    incidents = [incident] if incident else area_command.open_incidents()
    if not (actor.account and (held := binding_at_area_command(actor, area_command, incidents))):
        return
    objections = limits.beyond_powers(held, power)
    if isinstance(about, ResourceRequest):
        objections = chain(objections, limits.over_area_ceiling(held, power, area_command, about))
    if incident:
        _refuse_or_flag(actor, held, objections, power, incident, about)
    else:
        require_within_delegation(objections)


@register_charging
def delegating_agencies(actor: Actor, incident: Incident) -> list[str] | None:
    if not (held := begun_at(incident)):
        return None
    return sorted({str(each.agency_id) for each in binding_at_incident(actor, incident, held)})


def _by_level(
    incident: Incident, binding: Sequence[Delegation]
) -> list[tuple[Incident, Sequence[Delegation]]]:
    """An incident's delegations and its complex's must each allow an action.

    If neither has any, those of the complex's other incidents apply together.
    """
    if not binding:
        return []
    whole = part.complex if (part := complex_membership(incident)) else incident
    levels: list[tuple[Incident, Sequence[Delegation]]] = [
        (level, held)
        for level in dict.fromkeys([incident, whole])
        if (held := [each for each in binding if each.scope_id == level.id])
    ]
    return levels or [(whole, binding)]


def _refuse_or_flag(
    actor: Actor,
    held: Sequence[Delegation],
    objections: Iterator[str],
    power: str,
    incident: Incident,
    about: Record | None,
) -> None:
    if not (objection := next(objections, None)):
        return
    if reason := life_safety_reason(power, incident, about):
        record_exception(actor, held, reason)
    else:
        require_within_delegation(iter([objection]))


@advisory(
    "Someone went beyond a delegation of authority for life safety, and the delegation has not "
    "been amended since.",
    code="delegation_exceeded",
    within=Scope,
    following=[Delegation],
)
def delegation_exceeded(scope: Scope) -> Findings:
    for each in delegations_to(scope):
        if each.last_exception:
            yield Finding(each, each.last_exception)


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


@clock(
    "Costs since a delegation began have reached 80% of its ceiling. This is checked every hour.",
    code="cost_ceiling_near",
    within=Incident,
    following=[Delegation, Purchase, Rate, TimeCorrection, CodeAssignment, Mileage],
)
def cost_ceiling_near(incident: Incident) -> Findings:
    if capped := _capped(incident):
        covered = {each: limits.incidents_covered([each], incident) for each in capped}
        yield from _compare_costs(incident, covered)


@clock(
    "The costs of an area command's incidents have reached 80% of the ceiling of its delegation. "
    "This is checked every hour.",
    code="area_cost_ceiling_near",
    within=AreaCommand,
    following=[Delegation],
)
def area_cost_ceiling_near(area_command: AreaCommand) -> Findings:
    if capped := _capped(area_command):
        covered = {each: _incidents_of(area_command, each) for each in capped}
        yield from _compare_costs(area_command, covered)


def _capped(scope: Scope) -> list[Delegation]:
    return [each for each in delegations_to(scope) if each.cost_ceiling is not None]


def _incidents_of(
    area_command: AreaCommand, delegation: Delegation
) -> dict[Incident, datetime | None]:
    """Return the area command's incidents, past and present, where the agency has jurisdiction."""
    responsible = Participation.objects.filter(
        incident__in=area_command.area_incidents.values("incident"),
        agency=delegation.agency_id,
        role=Participation.Role.JURISDICTIONAL,
    )
    return dict.fromkeys(Incident.objects.filter(id__in=responsible.values("incident")))


def _compare_costs(
    scope: Scope, covered: Mapping[Delegation, Mapping[Incident, datetime | None]]
) -> Findings:
    now, warnings = timezone.now(), []
    for delegation, incidents in covered.items():
        ceiling = delegation.cost_ceiling or 0
        spent = sum(spent_under(delegation, e, until or now) for e, until in incidents.items())
        # The message has no dollar amounts. Everyone on the incident sees an advisory, and not all
        # of them may see costs.
        if spent and spent >= ceiling * NEAR_CEILING_RATIO:
            how = "over" if spent > ceiling else "near"
            warnings.append(
                f"Cost is {how} the ceiling of the delegation from {delegation.agency}."
            )
    if warnings:
        yield Finding(scope, " ".join(warnings))
    next_hour = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    yield Finding(next(iter(covered)), "", Due(next_hour, "Cost is checked against the ceiling"))
