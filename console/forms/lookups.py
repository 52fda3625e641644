"""Suggests records as the user types."""

from collections.abc import Callable
from typing import Any

from django.db.models import Case, F, Q, QuerySet, Value, When
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse

from agencies.directory.models import Agency
from agencies.jurisdictions.counties import find_counties
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.queries import appointable_people
from console.forms.fields import Options, as_option
from console.frame.listing import MAX_SEARCH_LENGTH
from console.frame.views import SignedInView
from core.access.policy import Viewer
from core.accounts.models import Account
from core.search import containing
from incidents.finance.equipment.models import EquipmentRate
from mac.eoc.picture.queries import incidents_in_view

MAX_SUGGESTIONS = 8
# Enough for every Washington County.
MAX_COUNTIES = 40

# An ID, a name, and details that distinguish the record from others with the same name.
Suggestion = tuple[object, str, str]


def agencies(viewer: Viewer, words: str) -> list[Suggestion]:
    found = _best_matches(viewer.visible(Agency.objects.all()), words, "code", "state")
    return [(each.id, each.name, _join_details(each.code, each.state)) for each in found]


def jurisdictions(viewer: Viewer, words: str) -> list[Suggestion]:
    places = viewer.visible(Jurisdiction.objects.select_related("parent"))
    found = _best_matches(places, words, "code", "parent__name")
    return [(each.id, each.name, _join_details(each.parent, each.code)) for each in found]


def counties(viewer: Viewer, words: str) -> list[Suggestion]:
    found = find_counties(words)[:MAX_COUNTIES]
    return [(each.code, f"{each.name}, {each.state}", f"FIPS {each.code}") for each in found]


def people(viewer: Viewer, words: str) -> list[Suggestion]:
    found = _best_matches(appointable_people(viewer), words, "rank", "agency__name")
    return [(each.id, each.name, _join_details(each.rank, each.agency)) for each in found]


def accounts(viewer: Viewer, words: str) -> list[Suggestion]:
    """Suggest accounts of people the viewer can look up. Only administrators see usernames."""
    active = Account.objects.filter(is_active=True).select_related("person__agency")
    if viewer.account.is_admin:
        found = _best_matches(active, words, "username")
        return [(each.id, each.display_name, each.username) for each in found]
    found = _best_matches(
        active.filter(person__in=appointable_people(viewer)), words, "person__name"
    )
    return [(each.id, each.person.name, each.person.agency.name) for each in found]


def cost_codes(viewer: Viewer, words: str) -> list[Suggestion]:
    """Suggest lines of the equipment schedule, each with its latest rate."""
    schedule = viewer.visible(EquipmentRate.objects.all())
    found = containing(schedule, words, ["cost_code", "equipment", "capacity"])
    lines = found.order_by("cost_code", F("effective_date").asc(nulls_first=True))
    latest = {each.cost_code: each for each in lines}.values()
    return [
        (it.cost_code, it.cost_code, _join_details(it.equipment, it.capacity, it.price_text))
        for it in sorted(latest, key=lambda it: it.cost_code != words)[:MAX_SUGGESTIONS]
    ]


LOOKUPS: dict[str, Callable[[Viewer, str], list[Suggestion]]] = {
    lookup.__name__: lookup
    for lookup in (agencies, cost_codes, counties, jurisdictions, people, accounts)
}


class Lookup(SignedInView):
    def get(self, request: HttpRequest, name: str) -> HttpResponse:
        if name not in LOOKUPS:
            raise Http404
        words = request.GET.get("q", "")[:MAX_SEARCH_LENGTH].strip()
        return JsonResponse({"suggestions": LOOKUPS[name](self.viewer, words)})


class AgencyDirectory(SignedInView):
    """Every agency's name and code, for the browser to search while offline."""

    def get(self, request: HttpRequest) -> HttpResponse:
        known = self.viewer.visible(Agency.objects.order_by("name"))
        return JsonResponse({"agencies": list(known.values_list("name", "code", "state"))})


def incidents_where(right: str, *, unless: Any, **matching: object) -> Options:
    """List the open incidents where the viewer has `right`, with no current `unless` record."""

    def options(viewer: Viewer, record: object) -> list[tuple[object, str]]:
        mine = incidents_in_view(viewer).filter(id__in=viewer.scopes_with(right))
        free = mine.exclude(id__in=unless.objects.current().filter(**matching).values("incident"))
        return [as_option(each) for each in free.order_by("name")]

    return options


def _best_matches(
    records: QuerySet[Any], words: str, key: str, *other_fields: str
) -> QuerySet[Any]:
    """Rank exact name or key matches first, then names that start with the words, then the rest."""
    closeness = Case(
        When(Q(name__folded=words) | Q(**{f"{key}__folded": words}), then=Value(0)),
        When(name__folded_startswith=words, then=Value(1)),
        default=Value(2),
    )
    found = containing(records, words, ["name", key, *other_fields])
    return found.order_by(closeness, "name")[:MAX_SUGGESTIONS]


def _join_details(*details: object) -> str:
    return " · ".join(str(each) for each in details if each)
