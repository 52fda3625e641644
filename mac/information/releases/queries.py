from collections.abc import Iterator

from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce

from core.accounts.models import Account
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.decisions import commanders_yet_to_agree
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import (
    commanders_of,
    commanders_represented_by,
    last_commanders_of,
)
from mac.information.releases.models import ApprovalDelegation, Release

LATEST_NEWS = [Coalesce("retracted_at", "published_at").desc(), F("id").asc()]


def standing_notices(incident: Incident) -> list[Release]:
    """Return the published alerts and notices that nothing has replaced or taken back."""
    is_notice = Q(alert__isnull=False) | Q(kind=Release.Kind.EVACUATION_NOTICE)
    is_notice |= Q(evacuation__isnull=False)
    # A shelter notice from version 0.1.0, which stored no reach, ended with its incident.
    is_notice |= Q(kind=Release.Kind.SHELTER_NOTICE, reach__isnull=False)
    published = Release.objects.filter(incident=incident, status=Release.Status.PUBLISHED)
    return [e for e in published.filter(is_notice).order_by("published_at") if not e.is_all_clear]


def awaits_all_clear(incident: Incident) -> bool:
    """Return whether a closed incident can still publish, to follow up on what it told people."""
    return not incident.is_open and bool(standing_notices(incident))


def approving_commanders(incident: Incident) -> QuerySet[Commander]:
    """Return the current commanders, or the last ones if an all-clear is to follow closing."""
    return last_commanders_of(incident) if awaits_all_clear(incident) else commanders_of(incident)


def pending_approvers(release: Release) -> list[Commander]:
    """Return the current commanders who have not approved, regardless of who had command before."""
    decisions = release.approvals.filter(version=release.version)
    commanders = approving_commanders(release.incident)
    if left_at := [each.updated_at for each in commanders if each.ended_at]:
        # Closing voids the approvals that were given while the incident was still going on.
        decisions = decisions.filter(created_at__gt=max(left_at))
    return commanders_yet_to_agree(commanders, decisions)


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
    """Yield the releases that this one corrects or replaces, then those before them, and so on."""
    later = [release]
    while later:
        release = later.pop()
        earlier = list(release.replaced.all()) if release.evacuation else []
        earlier += [release.corrects] if release.corrects else []
        yield from earlier
        later += earlier


def commanders_approved_for(account: Account) -> QuerySet[Commander]:
    """The commanders for whom the account may approve a release."""
    naming = ApprovalDelegation.objects.current().filter(person__account=account)
    joint = [each.incident_id for each in naming if joint_delegation(each.incident)]
    return commanders_represented_by(account) | Commander.objects.current().filter(
        incident__in=joint
    )
