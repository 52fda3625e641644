from collections.abc import Iterator

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce

from core.accounts.models import Account
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.decisions import commanders_yet_to_agree
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import commanders_of, commanders_represented_by
from mac.information.releases.models import ApprovalDelegation, Release

LATEST_NEWS = [Coalesce("retracted_at", "published_at").desc(), F("id").asc()]


def pending_approvers(release: Release) -> list[Commander]:
    """Return the current commanders who have not approved, regardless of who had command before."""
    decisions = release.approvals.filter(version=release.version)
    return commanders_yet_to_agree(commanders_of(release.incident), decisions)


def joint_delegation(incident: Incident) -> ApprovalDelegation | None:
    """Return one of the delegations if every commander has named the same person."""
    named = fetch(
        lambda i: ApprovalDelegation.current_in(i).filter(commander__ended_at=None), incident
    )
    is_joint = len({each.person_id for each in named}) == 1
    return named[0] if is_joint and len(named) == commanders_of(incident).count() else None


def made_public(*, exercise: bool) -> QuerySet[Release]:
    """Return the releases that are visible without signing in.

    Only those with the status `published` show their text.
    """
    releases = Release.objects.filter(is_exercise=exercise, published_at__isnull=False)
    public = releases.exclude(kind=Release.Kind.TALKING_POINTS)
    return public.select_related("incident", "corrects__incident").order_by(*LATEST_NEWS)


def releases_corrected_by(release: Release) -> Iterator[Release]:
    """Yield the release that this one corrects, then the one before that, and so on."""
    while release.corrects:
        yield (release := release.corrects)


def commanders_approved_for(account: Account) -> QuerySet[Commander]:
    """The commanders for whom the account may approve a release."""
    naming = ApprovalDelegation.objects.current().filter(person__account=account)
    joint = [each.incident_id for each in naming if joint_delegation(each.incident)]
    return commanders_represented_by(account) | Commander.objects.current().filter(
        incident__in=joint
    )
