"""Gives zone notices the shelters on the EOCs' boards."""

from collections.abc import Iterator

from agencies.jurisdictions.models import Jurisdiction
from core.journal.following import follows_within, queue_followers
from core.journal.locks import lock
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.queries import public_sites
from mac.eoc.evacuation.queries import eocs_over
from mac.information.evacuation.notices.shelters import Shelter, supplies_shelters
from mac.information.releases.models import Release


@supplies_shelters
def public_shelters(places: set[Jurisdiction]) -> Iterator[Shelter]:
    for eoc in eocs_over(places):
        for site in public_sites(eoc):
            if site.kind == StatusBoard.Kind.SHELTERS and site.status.value == "open":
                yield Shelter(site.name, site.address, site.latitude, site.longitude)


@follows_within(StatusBoard, StatusBoard, BoardRow)
def review_notices_that_name_shelters(board: StatusBoard) -> None:
    if board.kind != StatusBoard.Kind.SHELTERS:
        return
    naming = Release.objects.filter(
        status=Release.Status.PUBLISHED, evacuation__shelters__0__isnull=False
    )
    for notice in naming.order_by("incident"):
        lock(notice)
        queue_followers(notice)
