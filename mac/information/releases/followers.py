from agencies.people.models import Membership
from agencies.people.posts import ends_on_leaving
from core.access.actor import MACS
from core.access.grants import refresh_access
from core.access.models import Grant
from core.access.roles import person_holder
from core.journal import writing
from core.journal.following import follows, follows_within
from core.journal.locks import lock
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, on_merge
from incidents.departures.queries import agencies_at
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import ComplexIncident, under_one_command
from mac.information.authority.models import EocApproval
from mac.information.releases import models
from mac.information.releases.access import FORMER_COMMANDER, PUBLISHER
from mac.information.releases.actions.approving import recount_approvals
from mac.information.releases.actions.publishing import PUBLICATION
from mac.information.releases.models import (
    UNPUBLISHED,
    Approval,
    Release,
    RestrictedTopic,
    TopicClearance,
)


@follows_within(Incident, Commander, Approval, EocApproval, TopicClearance)
def recount(incident: Incident) -> None:
    for release in Release.objects.filter(incident=incident, status__in=UNPUBLISHED):
        recount_approvals(release)


@follows(RestrictedTopic)
def recount_across_the_complex(topic: RestrictedTopic) -> None:
    _recount_all(under_one_command(topic.incident))


@follows(ComplexIncident)
def recount_on_complex_change(part: ComplexIncident) -> None:
    _recount_all([part.incident, *under_one_command(part.complex)])


def _recount_all(incidents: list[Incident]) -> None:
    lock(*incidents)
    for each in incidents:
        recount(each)


@follows(Release)
def sync_publication_timer(release: Release) -> None:
    if release.publish_at:
        # Everyone on the incident sees a deadline, so its label does not quote the release.
        PUBLICATION.set(release, release.publish_at, "Scheduled release")
    else:
        PUBLICATION.cancel(release)


@follows(Commander)
def end_delegation(commander: Commander) -> None:
    if commander.ended_at:
        for each in models.ApprovalDelegation.objects.current().filter(commander=commander):
            writing.end(MACS, each, f"Ended: {each}")


@ends_on_leaving(models.ApprovalDelegation, agencies=agencies_at)
def end_delegation_to_leaver(delegation: models.ApprovalDelegation, reason: str) -> None:
    writing.end(MACS, delegation, f"Ended: {delegation}", reason=reason)


@follows(Membership)
def end_all_clear_roles(membership: Membership) -> None:
    if membership.ended_at and (person_id := membership.account.person_id):
        held = Grant.objects.filter(
            holder=person_holder(person_id), role__in=[FORMER_COMMANDER.name, PUBLISHER.name]
        )
        for incident in Incident.objects.filter(id__in=held.values("scope_id")):
            lock(incident)
            refresh_access(incident)


@on_merge
def move_releases_on_merge(merge: Merge) -> None:
    """Approvals by the duplicate's commanders do not count at the surviving incident."""
    merge.move_all(Release, models.ReleaseVersion, Approval, RestrictedTopic, TopicClearance)
    merge.move_all(models.ReleaseComment, models.AgencyReview)
    recount(merge.survivor)
