from collections.abc import Iterable

from django.db.models import QuerySet

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from mac.eoc.staffing.models import Eoc
from mac.information.authority.places import with_ancestors
from mac.information.evacuation.queries import (
    NoticeZone,
    standing_zone_notices,
    zones_of,
)


def eocs_over(places: Iterable[Jurisdiction]) -> QuerySet[Eoc]:
    return Eoc.objects.filter(jurisdictions__in=with_ancestors(places)).distinct()


def zones_in_area(eoc: Eoc | None) -> list[NoticeZone]:
    """Return the zones of the published notices for an EOC's area, or else of every notice.

    Exercises are among them. They are public, so those of a restricted incident count too.
    Never name a notice's incident.
    """
    notices = list(standing_zone_notices(exercise=False) | standing_zone_notices(exercise=True))
    if eoc and notices:
        area = set(map(str, with_descendants(eoc.jurisdictions.values_list("id", flat=True))))
        notices = [each for each in notices if area.intersection(each.reach or ())]
    return zones_of(notices)
