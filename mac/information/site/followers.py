"""Starts a new edition of the public site when anything on it changes, so no cache is stale."""

from core.journal.following import follows
from core.journal.models import Counter
from incidents.operations.closures.models import RoadClosure
from mac.information.evacuation.models import EvacuationZone
from mac.information.releases.actions.publishing import PUBLIC_EDITION
from mac.information.site.models import PublicSite


@follows(PublicSite)
def show_settings(site: PublicSite) -> None:
    Counter.advance(PUBLIC_EDITION)


@follows(RoadClosure)
def show_closure(closure: RoadClosure) -> None:
    Counter.advance(PUBLIC_EDITION)


@follows(EvacuationZone)
def show_zone(zone: EvacuationZone) -> None:
    Counter.advance(PUBLIC_EDITION)
