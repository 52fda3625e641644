from datetime import datetime
from decimal import Decimal
from typing import Any, TypeVar

from agencies.directory.models import Agency
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.observations import is_future
from core.problems import Conflict, Invalid
from core.records import Scope
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.finance.costs import cost_sharing_agency_ids
from incidents.finance.models import Claim, CostShare, LedgerRecord, Purchase, Rate, TimeCorrection
from incidents.operations.resources.check_ins.models import CheckIn

L = TypeVar("L", bound=LedgerRecord | Rate)


@action
def set_rate(*, actor: Actor, scope: Scope, agency: Agency | None = None, **terms: Any) -> Rate:
    """Set an agency's standard rate, or a rate for one incident.

    The latest rate in effect applies.
    """
    actor.authorize(roles.RECORD_COSTS, scope)
    person = terms.get("person")
    agency = charging_agency(scope, agency or (person and person.agency))
    rate = Rate.within(scope, agency=agency, **terms)
    require_own_person(rate)
    return writing.save(actor, rate, "set", f"{rate} set")


@action
def correct_time(*, actor: Actor, check_in: CheckIn, **details: Any) -> TimeCorrection:
    """Correct a unit's duty status for a span of time, such as travel before it checked in."""
    actor.authorize(roles.RECORD_COSTS, check_in)
    correction = TimeCorrection(incident=check_in.incident, check_in=check_in, **details)
    require_length(correction)
    if not check_in.checked_in_at:
        raise Conflict(f"{check_in} has not arrived.", code="not_arrived", field="check_in")
    return writing.save(actor, correction, "created", f"{correction}: {correction.reason}")


@action
def record_purchase(
    *,
    actor: Actor,
    incident: Incident,
    agency: Agency | None = None,
    purchased_at: datetime | None = None,
    **details: Any,
) -> Purchase:
    """Record a purchase. By default, the lead agency is the payer."""
    actor.authorize(roles.RECORD_COSTS, incident)
    payer = agency or incident.agency
    if payer is None:
        raise Invalid("Specify which agency paid.", code="required", field="agency")
    if purchased_at and is_future(purchased_at):
        raise Invalid("The purchase time cannot be in the future.", field="purchased_at")
    bought = Purchase(
        incident=incident, agency=payer, purchased_at=purchased_at or actor.now(), **details
    )
    require_days_in_order(bought)
    if bought.fill and bought.fill.incident_id not in {incident.id, None}:
        raise Invalid("That delivery was for another incident.", field="fill")
    return writing.save(actor, bought, "created", f"Purchased {bought} for ${bought.amount:,.2f}")


@action
def strike(*, actor: Actor, entry: L, reason: str) -> L:
    """Strike an entry that was made in error. It is no longer counted."""
    actor.authorize(roles.RECORD_COSTS, entry)
    if entry.struck_at:
        return entry
    entry.struck_at = actor.now()
    return writing.save(actor, entry, "struck", f"Struck ({reason}): {entry}")


@action
def agree_shares(
    *, actor: Actor, incident: Incident, parts: dict[str, Decimal], **details: Any
) -> CostShare:
    """Record how the responsible agencies share the cost, in percent, acres or any other unit."""
    actor.authorize(roles.RECORD_COSTS, incident)
    if not parts.keys() <= set(map(str, cost_sharing_agency_ids(incident))):
        raise Invalid(
            "Only agencies with jurisdiction share the cost.",
            code="not_jurisdictional",
            field="parts",
        )
    if not any(parts.values()):
        raise Invalid("Give at least one agency a share.", field="parts")
    share = CostShare(
        incident=incident, parts={key: f"{part:.2f}" for key, part in parts.items()}, **details
    )
    return writing.save(
        actor, share, "agreed", writing.with_reason("Cost share agreed", share.basis)
    )


@action
def open_claim(*, actor: Actor, incident: Incident, **details: Any) -> Claim:
    """Record a claim. Only command, the finance chief and the claims unit can see it."""
    actor.authorize(roles.HANDLE_CLAIMS, incident)
    claim = Claim(incident=incident, **details)
    return writing.save(actor, claim, "created", f"{claim} opened")


@action
def update_claim(*, actor: Actor, claim: Claim, **changes: Any) -> Claim:
    """Edit a claim."""
    actor.authorize(roles.HANDLE_CLAIMS, claim)
    return writing.amend(actor, claim, changes)


@action
def resolve_claim(*, actor: Actor, claim: Claim, status: str, **outcome: Any) -> Claim:
    """Settle, deny or reopen a claim."""
    actor.authorize(roles.HANDLE_CLAIMS, claim)
    writing.amend(actor, claim, outcome)
    claim.status = status
    return writing.save(actor, claim, "resolved", f"{claim} is {status}")


@merge_step(Stage.RECORDS)
def carry_terms(merge: Merge) -> None:
    """Where both incidents have a rate or cost shares, the surviving incident keeps its own."""
    standing = Rate.objects.filter(struck_at=None).order_by("created_at")
    agreed = set(
        standing.filter(scope_id=merge.survivor.id).values_list("agency", "kind", "person")
    )
    for rate in standing.filter(scope_id=merge.duplicate.id):
        if (rate.agency_id, rate.kind, rate.person_id) not in agreed:
            rate.scope_id = merge.survivor.id
            writing.save(merge.actor, rate, "merged", f"From {merge.duplicate}: {rate}")
    if not CostShare.objects.filter(incident=merge.survivor).exists():
        merge.move_all(CostShare)


def charging_agency(scope: Scope, named: Agency | None) -> Agency:
    """Return the agency whose prices are being set, in its own scope or in an incident's."""
    if isinstance(scope, Agency):
        return scope
    if named is None or not isinstance(scope, Incident):
        raise Invalid(
            "Specify the agency and the incident for this rate.", code="required", field="agency"
        )
    return named


def require_own_person(rate: Rate) -> None:
    if rate.person is None:
        return
    if rate.person.agency_id != rate.agency_id:
        raise Invalid(f"That person is not on the roster of {rate.agency}.", field="person")
    if rate.kind or rate.unit_hour or rate.unit_day:
        raise Invalid(
            "A person's own rate has no kind and no equipment rate. Set those in another rate.",
            field="person",
        )


def require_days_in_order(purchase: Purchase) -> None:
    if purchase.used_from and purchase.used_until and purchase.used_until < purchase.used_from:
        raise Invalid("The last day cannot be before the first day.", field="used_until")


def require_length(correction: TimeCorrection) -> None:
    if correction.ends_at <= correction.starts_at:
        raise Invalid("The end time must be after the start time.", field="ends_at")
