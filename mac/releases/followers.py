from core.access.actor import MACS
from core.journal.following import follows_within
from incidents.command.models import Commander
from incidents.merging.actions import Merge, on_merge
from incidents.register.models import Incident
from mac.releases.actions import recount_approvals
from mac.releases.models import UNPUBLISHED, Approval, Release, ReleaseVersion


@follows_within(Incident, Commander, Approval)
def recount(incident: Incident) -> None:
    for release in Release.objects.filter(incident=incident, status__in=UNPUBLISHED):
        recount_approvals(MACS, release)


@on_merge
def carry_releases(merge: Merge) -> None:
    """Approvals by the duplicate's command do not count for the true incident's."""
    merge.move_all(Release, ReleaseVersion, Approval)
    recount(merge.true)
