"""The guided setup. Each step calls ordinary actions, and adds only what is missing."""

from collections.abc import Sequence
from itertools import count

from django.utils.text import slugify

from agencies.directory.actions import create_agency, grant_authority, update_agency
from agencies.directory.models import Agency
from agencies.jurisdictions.adopting import adopt_county, adopt_jurisdiction, find_or_add_place
from agencies.jurisdictions.counties import get_county
from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import state_code_of
from agencies.jurisdictions.states import POSTAL_CODES
from agencies.people import actions as people
from agencies.people.models import Membership
from core.access.actor import Actor
from core.accounts.models import Account
from core.geometry import GeoJSON
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Invalid
from core.search import named
from mac.eoc.setup.queries import agencies_by_discipline, eoc_of, require_place
from mac.eoc.setup.usual import USUAL_AGENCIES, UsualAgency
from mac.eoc.staffing import actions as staffing
from mac.eoc.staffing.models import Eoc, EocMember
from mac.eoc.standing.actions import open_standing_jic

STATES_WITHOUT_SHERIFFS = {"AK", "CT", "DC", "AS", "GU", "MP", "PR", "VI"}


@action
def set_up_eoc(
    *,
    actor: Actor,
    county: str = "",
    jurisdiction: Jurisdiction | None = None,
    name: str = "",
    boundary: GeoJSON | None = None,
    time_zone: str = "",
) -> Eoc:
    """Give a county or another place its jurisdiction, its EOC and its JIC.

    Whichever of them exists already is kept, so this is safe to repeat. The response is the EOC.
    """
    actor.authorize_administrator()
    if jurisdiction and name:
        raise Invalid("Choose a jurisdiction or enter a name, but not both.", field="name")
    if jurisdiction or name:
        parent = adopt_county(actor, get_county(county)) if county else None
        found = jurisdiction or find_or_add_place(actor, name, boundary, parent)
        place = adopt_jurisdiction(actor, found, time_zone, boundary, parent)
    elif county:
        place = adopt_county(actor, get_county(county), time_zone, boundary)
    else:
        raise Invalid("Choose a county, or name another place.", code="required", field="county")
    eoc = eoc_of(place) or staffing.create_eoc(
        actor=actor, name=f"{place.name[:196]} EOC", jurisdictions=[place]
    )
    open_standing_jic(actor=actor, eoc=eoc)
    _make_manager(actor, eoc)
    return eoc


@action
def add_usual_agencies(
    *, actor: Actor, eoc: Eoc, kinds: Sequence[str] = tuple(USUAL_AGENCIES)
) -> Eoc:
    """Add the usual agencies of the EOC's county, with their authority, to its MAC group.

    An agency that already has that authority there is used instead of a new one. If you belong to
    no agency, you join the first, and manage the EOC.
    """
    actor.authorize_administrator()
    lock(eoc)
    place = require_place(eoc)
    agencies = [_adopt(actor, place, each) for k, each in USUAL_AGENCIES.items() if k in kinds]
    for agency in agencies:
        if not eoc.agencies.contains(agency):
            staffing.add_agency(actor=actor, eoc=eoc, agency=agency)
    account = _account_of(actor)
    if agencies and account and not account.memberships.current().exists():
        role = Membership.Role.ADMINISTRATOR
        people.add_member(actor=actor, agency=agencies[0], account=account, role=role)
    _make_manager(actor, eoc)
    return eoc


def _adopt(actor: Actor, place: Jurisdiction, usual: UsualAgency) -> Agency:
    holders = agencies_by_discipline(place)
    agency = holders.get(usual.disciplines[0])
    if agency is None:
        agency = _find_or_add(actor, place, usual)
        for discipline in usual.disciplines:
            if discipline not in holders:
                grant_authority(
                    actor=actor, agency=agency, jurisdiction=place, discipline=discipline
                )
    return agency


def _find_or_add(actor: Actor, place: Jurisdiction, usual: UsualAgency) -> Agency:
    state = POSTAL_CODES.get(state_code_of(place), "")
    has_police = place.kind != Jurisdiction.Kind.COUNTY or state in STATES_WITHOUT_SHERIFFS
    title = "Police" if usual is USUAL_AGENCIES["sheriff"] and has_police else usual.name
    name = f"{place.name[:170]} {title}"
    # Another state's Washington County Fire is a different agency.
    for agency in named(Agency.objects.filter(state__in={"", state}), name):
        authorities = agency.authorities.current()
        if not authorities.exists() or authorities.filter(jurisdiction=place).exists():
            known = {"time_zone": agency.time_zone or place.time_zone, "is_provisional": False}
            return update_agency(actor=actor, agency=agency, **known)
    stem = f"{slugify(place.name.removesuffix(' County'))[:24].upper() or 'LOCAL'}-{usual.code}"
    codes = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return create_agency(
        actor=actor,
        name=name,
        code=next(each for each in codes if not Agency.objects.filter(code=each).exists()),
        kind=Agency.Kind.LOCAL,
        state=state,
        time_zone=place.time_zone,
    )


def _account_of(actor: Actor) -> Account | None:
    """Read the account again, because a browser session's is a proxy that cannot be saved."""
    return Account.objects.get(pk=actor.account.pk) if actor.account else None


def _make_manager(actor: Actor, eoc: Eoc) -> None:
    """Whoever sets up an EOC manages it, unless it already has staff."""
    account = _account_of(actor)
    person = account.person if account else None
    if person and person.is_active and not eoc.members.exists():
        staffing.add_member(actor=actor, eoc=eoc, person=person, role=EocMember.Role.MANAGER)
