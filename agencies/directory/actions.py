from secrets import token_hex
from typing import Any

from agencies.directory.models import Agency, Authority
from agencies.jurisdictions.home import home_jurisdiction, is_in_state, zone_of
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.folding import fold_text
from core.journal import writing
from core.journal.locks import lock, lock_name
from core.journal.work import action
from core.prepared import first
from core.problems import Conflict, Invalid
from core.search import named


@action
def create_agency(*, actor: Actor, code: str, **details: Any) -> Agency:
    """Add an agency to the directory.

    Unless it is in another state, its time zone defaults to that of the EOC's county.
    """
    actor.authorize_administrator()
    agency = Agency(code=code.upper(), **details)
    _ensure_code_is_free(agency.code, agency)
    if not agency.time_zone:
        home = home_jurisdiction(actor.account)
        if not agency.state or is_in_state(home, agency.state):
            agency.time_zone = zone_of(home)
    return writing.save(actor, agency, "created", f"Agency {agency} added")


@action
def update_agency(*, actor: Actor, agency: Agency, **changes: Any) -> Agency:
    """Edit an agency."""
    actor.authorize(MANAGE, agency)
    if "code" in changes:
        changes["code"] = changes["code"].upper()
        _ensure_code_is_free(changes["code"], agency)
    return writing.amend(actor, agency, changes)


@action
def allow_publishing(*, actor: Actor, agency: Agency) -> Agency:
    """Let an agency publish releases although it has no authority in any jurisdiction.

    Its alerts and evacuations still need approval from someone with authority in their area.
    """
    actor.authorize_administrator()
    lock(agency)
    return writing.amend(actor, agency, {"may_publish": True})


@action
def disallow_publishing(*, actor: Actor, agency: Agency) -> Agency:
    """Withdraw that permission. The agency can still publish while it has authority somewhere."""
    actor.authorize_administrator()
    lock(agency)
    return writing.amend(actor, agency, {"may_publish": False})


def identify_agency(actor: Actor, agency: Agency | None, agency_name: str) -> Agency:
    """Return the given agency, or find one by name or code. An unknown agency is added.

    Call this only from an action that has already checked the actor's rights.
    """
    if agency:
        return agency
    if not agency_name:
        raise Invalid("Choose an agency, or enter its name.", code="required", field="agency")
    lock_name(f"agency named {fold_text(agency_name)}")
    coded = list(Agency.objects.filter(code=agency_name.upper()))
    found = coded or named(Agency.objects.all(), agency_name)
    if len(found) > 1:
        raise Invalid(
            f"More than one agency is named {agency_name}.",
            code="ambiguous",
            field="agency_name",
            next_step="Choose one from the list, or enter its code.",
        )
    if found:
        return found[0]
    added = Agency(name=agency_name, code=f"NEW-{token_hex(4).upper()}", is_provisional=True)
    return writing.save(actor, added, "created", f"Agency {added} added provisionally")


@action
def grant_authority(*, actor: Actor, agency: Agency, **details: Any) -> Authority:
    """Give an agency authority for one discipline in a jurisdiction.

    The agency then participates in that discipline's open incidents in the jurisdiction.
    """
    actor.authorize_administrator()
    lock(agency)
    authority = Authority(agency=agency, **details)
    same = agency.authorities.current().filter(
        jurisdiction=authority.jurisdiction, discipline=authority.discipline
    )
    if same.exists():
        raise Conflict(
            f"{agency} already has that authority.", code="already_exists", field="jurisdiction"
        )
    return writing.start(actor, authority, f"Authority given to {authority}")


@action
def end_authority(*, actor: Actor, authority: Authority, reason: str = "") -> Authority:
    """End an agency's authority in a jurisdiction."""
    actor.authorize_administrator()
    lock(authority)
    return writing.end(actor, authority, f"Authority ended for {authority}", reason=reason)


def _ensure_code_is_free(code: str, agency: Agency) -> None:
    other = first(lambda code: Agency.objects.filter(code=code), code)
    if other and other != agency:
        raise Conflict(f"{other} already has the code {code}.", code="already_exists", field="code")
