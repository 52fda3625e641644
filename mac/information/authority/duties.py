"""The releases that someone answers for, whether or not they can see the incident."""

from uuid import UUID

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import with_descendants
from agencies.people.models import Membership
from core.access.policy import Viewer, find
from core.accounts.models import Account
from core.journal.models import Event
from incidents.base.attachments.models import Attachment
from incidents.base.attachments.sharing import shares_attachments
from incidents.base.incident.models import Incident
from incidents.base.roles import watcher_badge
from mac.information.authority.access import manages_an_eoc
from mac.information.authority.models import EocApproval
from mac.information.authority.places import reach_of
from mac.information.authority.queries import places_approved_by_eoc, places_to_decide
from mac.information.releases.access import RETRACT
from mac.information.releases.models import UNPUBLISHED, Approval, Release


def published_by(account: Account) -> QuerySet[Release]:
    """Return the public releases that the account published or approved.

    Someone who has left every agency no longer answers for any.
    """
    published = Event.objects.filter(
        subject_id=OuterRef("id"), type="release.published", actor_id=account.id
    )
    final = {"version": F("release__version"), "agrees": True}
    approved = Approval.objects.filter(commander__person__account=account, **final)
    for_eoc = EocApproval.objects.filter(account=account, **final)
    took_part = Q(Exists(published))
    for decisions in (approved.values("release"), for_eoc.values("release")):
        took_part |= Q(id__in=decisions) | Q(template__in=decisions)
    is_member = Exists(Membership.objects.current().filter(account=account))
    return _ever_public().filter(took_part, is_member)


def retractable_by(viewer: Viewer) -> QuerySet[Release]:
    """Return the public releases that the viewer can retract, or could have retracted."""
    account, releases = viewer.account, _ever_public()
    if account.limited_to_incident:
        releases = releases.filter(incident=account.limited_to_incident)
    if account.is_admin:
        return releases
    return releases.filter(
        Q(incident__in=viewer.scopes_with(RETRACT))
        | Q(id__in=published_by(account).values("id"))
        | _under_eoc_of(viewer)
    )


def may_retract(viewer: Viewer, release: Release) -> bool:
    return viewer.may(RETRACT, release.scope) or (
        retractable_by(viewer).filter(id=release.id).exists()
    )


def awaiting_eoc(viewer: Viewer) -> list[Release]:
    """Return the submitted releases that need the viewer's approval as an EOC manager."""
    if not manages_an_eoc(viewer):
        return []
    submitted = Release.objects.filter(status__in=UNPUBLISHED).exclude(status=Release.Status.DRAFT)
    is_notice = Q(alert__isnull=False) | Q(evacuation__isnull=False)
    notices = submitted.filter(
        is_notice | Q(kind=Release.Kind.EVACUATION_NOTICE) | Q(corrects__isnull=False)
    )
    # Closing abandons the drafts that were in progress.
    live = notices.filter(Q(incident__closed_at=None) | Q(created_at__gt=F("incident__closed_at")))
    return [
        each
        for each in live.select_related("incident").order_by("created_at")
        if places_to_decide(viewer, each) - places_approved_by_eoc(each)
    ]


def find_to_retract(viewer: Viewer, pk: UUID) -> Release:
    return retractable_by(viewer).filter(id=pk).first() or find(viewer, Release, pk)


def find_to_decide(viewer: Viewer, pk: UUID) -> Release:
    release = Release.objects.filter(id=pk, status__in=UNPUBLISHED).first()
    return release if release and places_to_decide(viewer, release) else find(viewer, Release, pk)


@shares_attachments
def is_enclosed_for_decision(viewer: Viewer, attachment: Attachment) -> bool:
    """An EOC manager approves a release's attachments along with its words."""
    unpublished = Release.objects.filter(incident=attachment.incident_id, status__in=UNPUBLISHED)
    enclosing = unpublished.filter(attachments__icontains=str(attachment.id))
    return any(places_to_decide(viewer, each) for each in enclosing)


def _ever_public() -> QuerySet[Release]:
    return Release.objects.exclude(published_at=None).exclude(kind=Release.Kind.TALKING_POINTS)


def _under_eoc_of(viewer: Viewer) -> Q:
    places = Jurisdiction.objects.values_list("id", flat=True)
    watched = {each for each in places if watcher_badge(each) in viewer.holders}
    if not watched:
        return Q()
    there = Incident.jurisdictions.through.objects.filter(
        jurisdiction__in=with_descendants(watched)
    )
    # An alert from before MACS stored the reach has it worked out now.
    older = _ever_public().filter(
        reach__isnull=True, alert__isnull=False, status=Release.Status.PUBLISHED
    )
    reaching = [each.id for each in older if watched & {place.id for place in reach_of(each)}]
    condition = Q(incident__in=there.values("incident")) | Q(id__in=reaching)
    for each in watched:
        condition |= Q(reach__icontains=str(each))
    return condition
