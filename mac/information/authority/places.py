"""The jurisdictions in which a release tells the public what to do."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import F, TextField, Value

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage, touched_by
from incidents.base.incident.locating import stored_jurisdictions
from mac.information.releases.blanks.places import continues_name
from mac.information.releases.models import Release


def places_of(release: Release) -> set[Jurisdiction]:
    """Return the jurisdictions that an alert or an evacuation names or touches.

    A correction replaces the earlier instructions, so it also has the places of its original.
    """
    places = _own_places(release)
    return places | _own_places(release.corrects) if release.corrects else places


def reach_of(release: Release) -> set[Jurisdiction]:
    """Return every jurisdiction whose EOC answers for a release, including the wider ones."""
    return with_ancestors([*places_of(release), *stored_jurisdictions(release.incident)])


def with_ancestors(places: Iterable[Jurisdiction]) -> set[Jurisdiction]:
    return {above for each in places for above in lineage(each)}


def _own_places(release: Release) -> set[Jurisdiction]:
    headlines = [each.title for each in release.texts]
    zoned = set[Jurisdiction]()
    if release.evacuation:
        zoned = set(Jurisdiction.objects.filter(id__in=release.evacuation["jurisdictions"]))
    if alert := release.alert:
        area = zoned | _area_of(alert)
        return area | _named_in([*headlines, alert["area_description"]], area)
    if release.evacuation:
        return zoned | _named_in(headlines, zoned)
    if release.kind != Release.Kind.EVACUATION_NOTICE:
        return set()
    area = set(stored_jurisdictions(release.incident))
    # The text also names the towns that have shelters, so only its counties count.
    in_text = _named_in([each.body for each in release.texts], area)
    counties = {each for each in in_text if each.kind == Jurisdiction.Kind.COUNTY}
    return area | counties | _named_in(headlines, area)


def _area_of(alert: dict[str, Any]) -> set[Jurisdiction]:
    # The simplified outline of a chosen city spills over its border, so the choice comes first.
    if chosen := alert.get("jurisdictions"):
        return set(Jurisdiction.objects.filter(id__in=chosen))
    if alert["geometry"]:
        return touched_by(alert["geometry"])
    codes = [each["same"][1:] for each in alert["counties"]]
    return set(Jurisdiction.objects.filter(code__in=codes))


def _named_in(texts: list[str], area: set[Jurisdiction]) -> set[Jurisdiction]:
    """Return the jurisdictions that the texts name without ambiguity."""
    words = "\n".join(texts)
    with_words = Jurisdiction.objects.alias(words=Value(words, TextField()))
    candidates = list(with_words.filter(words__icontains=F("name")))
    namesakes, surrounding = Counter(each.name for each in candidates), with_ancestors(area)

    def is_named(place: Jurisdiction) -> bool:
        # "Larch Hollow, Cedar County" is an address, and "Mill Road" is not the town of Mill.
        not_an_address = r"(?<!, )(?<! in )(?<! en )" if place in surrounding else ""
        pattern = rf"{not_an_address}(?<!\w)({re.escape(place.name)})(?!\w)(?= (\w+)|)"
        # In lowercase, a name of one word is an ordinary word.
        return any(
            (" " in name or not name.islower()) and not continues_name(following)
            for name, following in re.findall(pattern, words, re.IGNORECASE)
        )

    return {each for each in candidates if namesakes[each.name] == 1 and is_named(each)}
