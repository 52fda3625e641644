"""What can be amended in public information. Approved and published words never are."""

from agencies.people.access import APPOINT
from core.access.roles import MANAGE
from core.corrections.amendable import TENURE, Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.corrections.renaming import copies_name
from core.problems import Conflict
from incidents.base.incident.amendments import switches_exercise
from incidents.base.incident.models import Incident
from mac.information.alerts.models import AlertMessage
from mac.information.authority.models import EocApproval
from mac.information.evacuation.actions import may_edit_zone
from mac.information.evacuation.models import EvacuationZone, ZoneShape
from mac.information.inquiries.models import MediaInquiry, Rumour
from mac.information.jic.access import STAFF_JIC
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.information.mailing.models import Mailing, MailingList
from mac.information.received_alerts.models import AlertFeed, ReceivedAlert
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.drafting import discard
from mac.information.releases.models import (
    UNPUBLISHED,
    AgencyReview,
    Approval,
    ApprovalDelegation,
    Release,
    ReleaseComment,
    ReleaseVersion,
    RestrictedTopic,
    TopicClearance,
)
from mac.information.site.models import PublicSite
from mac.information.webhooks.models import Webhook

Amendable(EvacuationZone, by=[MANAGE], also_by=may_edit_zone)
Amendable(Jic, by=[MANAGE])
Amendable(JicMember, by=[APPOINT], times=TENURE)
Amendable(JicSite, by=[MANAGE], fields=["name", "location", "contact"])
Amendable(MailingList, by=[MANAGE])
Amendable(MediaInquiry, by=[STAFF_JIC], fields=["answer"], times=["received_at", "answered_at"])
Amendable(Rumour, by=[STAFF_JIC], times=["heard_at", "dismissed_at"])
Amendable(AlertFeed, by=[MANAGE], fields=["name", "minutes"])
# This is an ordinary revision, which needs new approvals and is refused after publication.
Amendable(Release, by=[DRAFT])

not_amendable(ReleaseVersion, because="It is what was approved or replaced. Revise the release.")
not_amendable(ZoneShape, because="It is what was approved. Set the zone's status again.")
not_amendable(ReleaseComment, because="Others have answered it as written. Add another comment.")
not_amendable(
    AgencyReview,
    Approval,
    EocApproval,
    TopicClearance,
    because="It is one person's decision on one version. They can decide again.",
)
not_amendable(
    ApprovalDelegation,
    JicIncident,
    RestrictedTopic,
    Webhook,
    because="It decides what may go out, and to whom. End it, and add the right one.",
)
not_amendable(
    AlertMessage, Mailing, because="It has been sent. Publish a correction, or retract the release."
)
not_amendable(PublicSite, because="It holds only the current settings. Set them again.")
not_amendable(ReceivedAlert, because="It is another sender's message. Only they can update it.")

copies_name(ApprovalDelegation, "person")
copies_name(MediaInquiry, "owner", "owner_name")


@after_amending(Incident)
def withdraw_releases(amendment: Amendment[Incident]) -> None:
    """Words that were written for an exercise never go out as actual, nor the reverse."""
    if not switches_exercise(amendment):
        return
    releases = Release.objects.filter(incident=amendment.record)
    if releases.filter(status=Release.Status.PUBLISHED).exists():
        was = "an exercise" if amendment.before.is_exercise else "a real incident"
        raise Conflict(
            f"A release has been published for this as {was}.",
            code="exercise_not_actual",
            field="nature",
            next_step="Retract each published release first, so that its readers are told.",
        )
    for release in releases.filter(status__in=UNPUBLISHED):
        why = f"{amendment.record} is {'' if amendment.record.is_exercise else 'not '}an exercise"
        discard(actor=amendment.actor.as_system(), release=release, reason=why)
