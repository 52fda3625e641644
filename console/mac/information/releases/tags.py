from typing import Any
from urllib.parse import quote

from django import template

from agencies.streets.maps import Overlay
from console.mac.information.public.linking import linked, opening
from console.mac.information.public.situation.maps import SMALL, cached_map
from incidents.base.incident.models import Incident
from mac.information.alerts.areas import shapes_reached, square_miles
from mac.information.alerts.cap import wireless_texts
from mac.information.alerts.models import alerts_in_force
from mac.information.alerts.terms import EVENTS
from mac.information.releases.facts import facts_of, typed_blanks_in
from mac.information.releases.models import LIFE_SAFETY, Release
from mac.information.releases.queries import standing_notices
from mac.information.site.spotting import in_order

register = template.Library()
register.filter(alerts_in_force)
register.filter(in_order)
register.filter(linked)
register.filter(opening)


@register.filter
def notices_to_lift(incident: Incident) -> list[Release]:
    return [e for e in standing_notices(incident) if e.can_be_lifted and e.kind in LIFE_SAFETY]


@register.filter
def svg_path(rings: list[list[list[float]]]) -> str:
    """Draw a sketch's rings on a 400 by 400 square, in whole numbers to keep the page small."""
    return "".join(
        "M" + " ".join(dict.fromkeys(f"{x * 400:.0f},{y * 400:.0f}" for x, y in ring)) + "Z"
        for ring in rings
    )


@register.filter
def blanks_of(release: Release) -> list[tuple[str, str]]:
    """List each of a template's placeholders, with what can go in it."""
    facts = facts_of(release.incident)
    return [
        (each.label, f"From the record, now “{fact}”" if fact else each.type.label)
        for each in typed_blanks_in(release)
        for fact in [facts.get(each.name)]
    ]


def street_map(overlays: list[Overlay]) -> str:
    """Return an image's address. Two maps written into one page would share their elements' ids."""
    return "data:image/svg+xml," + quote(cached_map(overlays, SMALL), safe=" =/:,()")


@register.filter
def reach_of(release: Release) -> dict[str, Any]:
    """Describe a release's alert and the area that it covers."""
    alert = release.alert
    assert alert
    shapes = shapes_reached(alert)
    return {
        "event": EVENTS[alert["event"]][0],
        "map": shapes and street_map([Overlay(each) for each in shapes]),
        "square_miles": sum(map(square_miles, shapes)),
        "on_phones": wireless_texts(release),
    }
