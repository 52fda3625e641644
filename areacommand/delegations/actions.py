from collections.abc import Iterable
from datetime import datetime
from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import DELEGATE
from areacommand.delegations.limits import wider_than_source
from areacommand.delegations.models import Delegation
from areacommand.delegations.rules import require_within_delegation
from areacommand.mobilization.models import Mobilization
from areacommand.oversight.models import AreaCommand, area_command_over
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW, Scope
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.liaison.participation.queries import jurisdictional_agencies


@action
def sign_delegation(
    *,
    actor: Actor,
    scope: Scope,
    agency: Agency | None = None,
    source: Delegation | None = None,
    effective_at: datetime | None = None,
    signed_by: str = "",
    **terms: Any,
) -> Delegation:
    """Sign a delegation of authority.

    An executive delegates the authority of an `agency`. An area command passes on its own
    delegation, given as `source`.
    """
    actor.authorize(VIEW, scope)
    if source:
        lock(source)
        writing.ensure_current(source)
        terms.setdefault("powers", source.powers)
        agency = source.agency
    if agency is None:
        raise Invalid(
            "Choose the agency that is delegating its authority.", code="required", field="agency"
        )
    delegation = Delegation.within(
        scope,
        agency=agency,
        source=source,
        effective_at=effective_at or actor.now(),
        signed_by=signed_by or actor.responsible_name,
        **terms,
    )
    ensure_may_sign(actor, delegation)
    _ensure_has_jurisdiction(agency, _incidents_covered(scope, source))
    if Delegation.objects.current().filter(scope_id=scope.id, agency=agency).exists():
        raise Conflict(
            f"{agency} already has a delegation here.",
            code="already_exists",
            next_step="Amend that delegation instead.",
        )
    _check_terms(delegation)
    return writing.start(
        actor, delegation, f"{delegation} to {scope} signed by {delegation.signed_by}"
    )


@action
def amend_delegation(*, actor: Actor, delegation: Delegation, **changes: Any) -> Delegation:
    """Extend, widen or narrow a delegation. It must still cover any delegations made from it."""
    actor.authorize(VIEW, delegation)
    ensure_may_sign(actor, delegation)
    writing.ensure_current(delegation)
    if any(getattr(delegation, name) != value for name, value in changes.items()):
        writing.amend(actor, delegation, changes | {"last_exception": ""})
    for each in [delegation, *delegation.passed_on.current()]:
        _check_terms(each)
    return delegation


@action
def end_delegation(*, actor: Actor, delegation: Delegation, reason: str = "") -> Delegation:
    """End a delegation, and every delegation that was made from it."""
    actor.authorize(VIEW, delegation)
    ensure_may_sign(actor, delegation)
    ending = [delegation, *delegation.passed_on.current()]
    lock(*ending)
    if acting := Mobilization.objects.current().filter(delegation__in=ending).first():
        raise Conflict(
            f"{acting.team} is working under this delegation.",
            code="one_command",
            next_step="Have the team hand back, which ends its delegation.",
        )
    for each in ending:
        writing.end(actor, each, f"{each} ended", reason=reason)
    return delegation


def may_sign(actor: Actor, delegation: Delegation) -> bool:
    source = delegation.source
    return actor.may(DELEGATE, delegation.agency) or bool(source and actor.may(DELEGATE, source))


def ensure_may_sign(actor: Actor, delegation: Delegation) -> None:
    if not may_sign(actor, delegation):
        raise missing_right_error(DELEGATE)


def _incidents_covered(scope: Scope, source: Delegation | None) -> Iterable[Incident]:
    if isinstance(scope, AreaCommand) and source is None:
        writing.ensure_current(scope)
        return scope.open_incidents()
    if not isinstance(scope, Incident):
        raise Invalid("An agency delegates to an area command or an incident.", field="scope")
    require_open(scope)
    over = area_command_over(scope)
    if source and (over is None or over.id != source.scope_id):
        require_within_delegation(
            iter([f"{scope} is not under that area command."]), field="source"
        )
    return [scope]


def _ensure_has_jurisdiction(agency: Agency, incidents: Iterable[Incident]) -> None:
    if not any(agency in jurisdictional_agencies(each) for each in incidents):
        raise Conflict(
            f"{agency} has no jurisdiction there, so it has no authority to delegate.",
            code="not_jurisdictional",
            field="agency",
        )


def _check_terms(delegation: Delegation) -> None:
    if delegation.expires_at <= delegation.effective_at:
        raise Invalid("The end time must be after the start time.", field="expires_at")
    require_within_delegation(wider_than_source(delegation))
