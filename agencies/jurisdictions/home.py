"""The county that an installation serves, which new incidents and agencies inherit."""

from collections.abc import Callable

from django.conf import settings

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage
from agencies.jurisdictions.states import POSTAL_CODES
from core.accounts.models import Account
from core.folding import fold_text

# Returns the places that EOCs cover: those of the account's own EOCs, or else of them all.
CoveredPlaces = Callable[[Account | None], list[Jurisdiction]]

_sources: list[CoveredPlaces] = []


def register_covered_places(source: CoveredPlaces) -> CoveredPlaces:
    _sources.append(source)
    return source


def covered_places(account: Account | None = None) -> set[Jurisdiction]:
    return {place for source in _sources for place in source(account)}


def home_jurisdiction(account: Account | None = None) -> Jurisdiction | None:
    """Return the only place that an EOC covers, or else the only county. Never guess among more."""
    places = covered_places(account)
    if len(places) > 1:
        places = {each for each in places if each.kind == Jurisdiction.Kind.COUNTY}
    return places.pop() if len(places) == 1 else None


def zone_of(jurisdiction: Jurisdiction | None) -> str:
    """Return its own time zone or its nearest parent's, or "" if none has one."""
    return next((each.time_zone for each in lineage(jurisdiction) if each.time_zone), "")


def installation_zone() -> str:
    return zone_of(home_jurisdiction()) or settings.DEFAULT_INCIDENT_TIME_ZONE


def is_in_state(jurisdiction: Jurisdiction | None, state: str) -> bool:
    """Whether it lies in a state that is given by its name or its postal code."""
    return any(
        fold_text(state) in map(fold_text, [each.name, POSTAL_CODES.get(each.code, each.code)])
        for each in lineage(jurisdiction)
    )
