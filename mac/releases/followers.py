from core.access.actor import MACS
from core.journal.following import follows_within
from incidents.command.models import Commander
from incidents.register.models import Incident
from mac.releases.actions import recount_approvals
from mac.releases.models import UNPUBLISHED, Approval, Release


@follows_within(Incident, Commander, Approval)
def recount(incident: Incident) -> None:
    for release in Release.objects.filter(incident=incident, status__in=UNPUBLISHED):
        recount_approvals(MACS, release)
