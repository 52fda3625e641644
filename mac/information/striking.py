from agencies.people.access import APPOINT
from core.access.roles import MANAGE
from core.corrections.dependents import cleared_when_struck, names_scope, struck_with
from core.corrections.strike_terms import not_strikable, strikable
from core.corrections.striking import Strike, cannot_strike, ending
from core.records import VIEW_DIRECTORY
from incidents.base import roles
from incidents.base.incident.substance import is_substance
from mac.information.alerts.models import AlertMessage
from mac.information.authority.models import EocApproval
from mac.information.evacuation.access import may_keep
from mac.information.evacuation.models import EvacuationZone, ZoneShape
from mac.information.inquiries.models import MediaInquiry, Rumour
from mac.information.jic.access import STAFF_JIC
from mac.information.jic.actions import end_membership
from mac.information.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.information.jic.standing_down import stand_down_jic
from mac.information.mailing.models import Mailing, MailingList
from mac.information.received_alerts.models import AlertFeed, ReceivedAlert
from mac.information.releases.access import DRAFT
from mac.information.releases.actions.topics import lift_topic
from mac.information.releases.models import (
    UNPUBLISHED,
    VIEW_RELEASES,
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


def _require_unanswered(strike: Strike, review: AgencyReview) -> None:
    if review.answered_by:
        raise cannot_strike(f"{review.agency} has answered.", "Ask the agency to answer again.")


def _require_no_status(strike: Strike, zone: EvacuationZone) -> None:
    """A zone that was gone could not be selected, and so could not be lifted."""
    live = Release.objects.filter(status__in=[*UNPUBLISHED, Release.Status.PUBLISHED])
    if any(not each.is_all_clear for each in live.filter(evacuation__icontains=str(zone.id))):
        raise cannot_strike(
            f"{zone} is in a notice that is drafted or in force.",
            "Lift the zone, or discard the draft, and then strike it.",
        )


strikable(AgencyReview, by=DRAFT, first=_require_unanswered)
strikable(AlertFeed, by=MANAGE)
strikable(Jic, by=MANAGE, first=ending(stand_down_jic))
strikable(JicMember, by=APPOINT, first=ending(end_membership))
strikable(JicSite, by=MANAGE)
strikable(MailingList, by=MANAGE)
strikable(MediaInquiry, by=STAFF_JIC)
strikable(ReleaseComment, by=roles.CHANGE_COMMAND, or_author=VIEW_RELEASES)
strikable(RestrictedTopic, by=roles.DECIDE, first=ending(lift_topic))
strikable(Rumour, by=STAFF_JIC)

strikable(EvacuationZone, by=may_keep, or_author=VIEW_DIRECTORY, first=_require_no_status)

struck_with("commander", ApprovalDelegation)
struck_with("jic", JicIncident, JicMember, JicSite)
cleared_when_struck(JicMember, "site")
names_scope(Jic, "convener")
is_substance(Release, status=Release.Status.PUBLISHED)

not_strikable(Release, because="Commanders decide on it. Discard, correct or retract it.")
not_strikable(ReleaseVersion, because="Approvals name it. Edit the release.")
not_strikable(ZoneShape, because="Approvals name it. Set the zone's status again.")
not_strikable(AlertMessage, Mailing, because="It has gone out. Correct or retract the release.")
not_strikable(
    Approval,
    EocApproval,
    TopicClearance,
    because="It is a decision. Request changes, or retract the release.",
)
not_strikable(ApprovalDelegation, because="It shows who could approve for a commander. End it.")
not_strikable(JicIncident, Webhook, because="It shows who had access. End it.")
not_strikable(PublicSite, because="It holds only the current settings. Clear them.")
not_strikable(ReceivedAlert, because="It is its sender's word, which expires or is canceled.")
