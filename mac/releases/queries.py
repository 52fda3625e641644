from django.db.models import QuerySet

from incidents.command.decisions import still_to_agree
from incidents.command.models import Commander
from incidents.command.queries import commanders_of
from mac.releases.models import Release


def yet_to_approve(release: Release) -> list[Commander]:
    """Judged by who holds command now, whoever held it when the approvals were given."""
    decisions = release.approvals.filter(version=release.version)
    return still_to_agree(commanders_of(release.incident), decisions)


def made_public(*, exercise: bool) -> QuerySet[Release]:
    """All that anyone may know of without signing in. A retracted release shows no words."""
    releases = Release.objects.filter(is_exercise=exercise, published_at__isnull=False)
    return releases.select_related("incident").order_by("-published_at")
