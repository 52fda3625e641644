from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import resolve, reverse

register = template.Library()

FORMAT_NAMES = {"csv": "CSV", "xlsx": "Excel", "geojson": "GeoJSON", "kml": "KML"}


@register.inclusion_tag("data/downloads.html")
def downloads(route: str, label: str = "", **filters: object) -> dict[str, object]:
    """Render a row of download links, one for each file format that an API list supports."""
    address = reverse(f"api:{route}-list")
    view: Any = resolve(address).func
    links = {
        FORMAT_NAMES[each]: f"{address}?{urlencode({**filters, 'format': each})}"
        for each in view.cls.formats()
    }
    return {"label": label or label_of(route), "links": links}


def label_of(route: str) -> str:
    return route.replace("-", " ").capitalize().replace("Check ins", "Check-ins")


@register.filter
def kind_label(kind: str) -> str:
    return kind.replace("-", " ").capitalize().replace("Check ins", "Check-ins")
