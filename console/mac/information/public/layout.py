"""What is on every page of the public site: whose it is, its languages and its lookup form."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string

from agencies.streets.queries import streets_version
from console.frame.demo_marker import is_demo_database
from console.mac.information.public.caching import PublicRequest, for_this_edition
from console.mac.information.public.situation.current import current_situation
from console.mac.information.public.translations import WORDS, site_language
from console.mac.information.site.naming import name_of
from mac.information.evacuation.models import EvacuationZone
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import Text, public_root
from mac.information.site.models import PublicSite


@for_this_edition
def site_details() -> dict[str, Any]:
    site = PublicSite.current()
    return {
        "name": name_of(site),
        "phone": site.phone,
        "seal": (site.seal_id or "")[:12],
        "has_streets": bool(streets_version()),
        "has_zones": EvacuationZone.objects.exists(),
    }


def render_page(
    template: str, asked: PublicRequest, exercise: bool, texts: Iterable[Text] = (), **more: object
) -> HttpResponse:
    """The page offers each language of the site, of its `texts` and of the notices in effect."""
    own, areas = site_language(asked.languages), current_situation(exercise).areas
    offered = {each.language for each in [*texts, *(t for area in areas for t in area.texts)]}
    offered |= WORDS.keys()
    context = {
        "exercise": exercise,
        "is_demo": is_demo_database(),
        "root": public_root(exercise),
        "site": site_details(),
        "language": next(each for each in asked.languages if each in offered),
        "site_language": own,
        "words": WORDS[own],
        "languages": {tag: name for tag, name in LANGUAGES.items() if tag in offered},
        **more,
    }
    # Crowds load these pages on slow connections, so the templates' indentation is not sent.
    lines = render_to_string(template, context).split("\n")
    return HttpResponse("\n".join(filter(None, map(str.strip, lines))))
