from mac.alerts.models import AlertMessage
from mac.eoc.models import Eoc, EocMember, EocPriority
from mac.inquiries.models import MediaInquiry, Rumour
from mac.jic.models import Jic, JicIncident, JicMember, JicSite
from mac.mailing.models import Mailing, MailingList
from mac.received_alerts.models import AlertFeed, AlertReference, ReceivedAlert
from mac.releases.models import (
    AgencyReview,
    Approval,
    ApprovalDelegation,
    Release,
    ReleaseComment,
    ReleaseVersion,
    RestrictedTopic,
    TopicClearance,
)
from mac.shifts.models import Shift
from mac.webhooks.models import Webhook

__all__ = [
    "AgencyReview",
    "AlertFeed",
    "AlertMessage",
    "AlertReference",
    "Approval",
    "ApprovalDelegation",
    "Eoc",
    "EocMember",
    "EocPriority",
    "Jic",
    "JicIncident",
    "JicMember",
    "JicSite",
    "Mailing",
    "MailingList",
    "MediaInquiry",
    "ReceivedAlert",
    "Release",
    "ReleaseComment",
    "ReleaseVersion",
    "RestrictedTopic",
    "Rumour",
    "Shift",
    "TopicClearance",
    "Webhook",
]
