from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from core.access.actor import Actor
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock
from core.journal.withholding import stop_withholding
from core.journal.work import action, current_work
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import LIFT_HOOKS, RESTRICT_HOOKS
from incidents.base.restriction.models import NamedAccount


@action
def restrict(*, actor: Actor, incident: Incident, reason: str) -> Incident:
    """Hide an incident from everyone except its commanders, its staff and named accounts."""
    actor.authorize(roles.RESTRICT, incident)
    for each in _with_duplicates(incident):
        if not each.is_restricted:
            each.is_restricted = current_work().access_changed = True
            writing.save(actor, each, "restricted", f"{each} restricted: {reason}")
            name_custodian(actor, each)
            for hook in RESTRICT_HOOKS:
                hook(each)
    return incident


@action
def lift_restriction(*, actor: Actor, incident: Incident, reason: str) -> Incident:
    """Make a restricted incident and its whole history visible to the participating agencies."""
    actor.authorize(roles.RESTRICT, incident)
    for each in _with_duplicates(incident):
        if each.is_restricted:
            _lift(actor, each, reason)
    return incident


@action
def grant_named_access(
    *, actor: Actor, incident: Incident, account: Account, **details: Any
) -> NamedAccount:
    """Let an account see a restricted incident."""
    actor.authorize(roles.RESTRICT, incident)
    if _named_in(incident).filter(account=account).exists():
        raise Conflict(
            f"{account} already has named access.", code="already_exists", field="account"
        )
    return _name(actor, NamedAccount(incident=incident, account=account, **details))


@action
def revoke_named_access(
    *, actor: Actor, named_account: NamedAccount, reason: str = ""
) -> NamedAccount:
    """Remove an account's named access."""
    actor.authorize(roles.RESTRICT, named_account)
    incident = named_account.incident
    custodians = _named_in(incident).filter(is_custodian=True)
    if incident.is_restricted and list(custodians) == [named_account]:
        raise Conflict(
            f"{named_account} is the only custodian.",
            code="last_custodian",
            next_step="Name another custodian first, or lift the restriction.",
        )
    return writing.end(
        actor, named_account, f"{named_account} no longer has named access", reason=reason
    )


def name_custodian(actor: Actor, incident: Incident) -> None:
    """Make sure that a restricted incident has someone who can see it and grant access."""
    if _named_in(incident).filter(is_custodian=True).exists():
        return
    if actor.account is None:
        raise Invalid("Only an account can restrict an incident.", field="is_restricted")
    if named := _named_in(incident).filter(account=actor.account).first():
        writing.amend(actor, named, {"is_custodian": True})
    else:
        _name(actor, NamedAccount(incident=incident, account=actor.account, is_custodian=True))


def _lift(actor: Actor, incident: Incident, reason: str) -> None:
    incident.is_restricted = False
    writing.save(actor, incident, "restriction_lifted", f"Restriction lifted: {reason}")
    for named in _named_in(incident):
        writing.end(actor, named, f"{named} no longer has named access")
    stop_withholding(incident)
    for hook in LIFT_HOOKS:
        hook(incident)


def _with_duplicates(incident: Incident) -> Iterator[Incident]:
    """A duplicate's journal tells the same story as the incident that it was merged into."""
    yield incident
    for duplicate in incident.duplicates.all():
        lock(duplicate)
        yield from _with_duplicates(duplicate)


def _name(actor: Actor, named: NamedAccount) -> NamedAccount:
    named.name = named.account.display_name
    return writing.start(actor, named, f"{named} was given named access")


def _named_in(incident: Incident) -> QuerySet[NamedAccount]:
    return NamedAccount.objects.current().filter(incident=incident)
