"""An emergency access ends as soon as its holder could no longer take it."""

from collections.abc import Iterable

from agencies.people.models import Membership
from core.access.actor import MACS
from core.access.grants import refresh_pending_access
from core.access.policy import Viewer
from core.accounts.models import Account
from core.journal.following import follows, follows_within, queue_followers
from core.records import Ref
from core.rules.models import Advisory
from incidents.base.emergency_access.actions import end_emergency_access
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.emergency_access.queries import open_to_emergency_access
from incidents.base.incident.models import Incident


@follows_within(Incident, Incident, unless=lambda incident: incident.revision == 1)
def review_after_incident_change(incident: Incident) -> None:
    _review(EmergencyAccess.current_in(incident))


@follows(Membership)
def review_after_membership_change(membership: Membership) -> None:
    if held := EmergencyAccess.objects.current().filter(account=membership.account_id):
        refresh_pending_access(membership.scope)
        _review(held)


@follows(Account)
def review_after_account_change(account: Account) -> None:
    _review(EmergencyAccess.objects.current().filter(account=account))


@follows(Advisory)
def review_notice_once_read(advisory: Advisory) -> None:
    about = Ref.parse(advisory.about)
    if about.kind == EmergencyAccess.subject_kind and advisory.acknowledged_at:
        queue_followers(about.fetch())


def _review(accesses: Iterable[EmergencyAccess]) -> None:
    for access in accesses:
        allowed = open_to_emergency_access(Viewer.of(access.account))
        if not allowed.filter(pk=access.incident_id).exists():
            end_emergency_access(actor=MACS, emergency_access=access, reason="it no longer applies")
