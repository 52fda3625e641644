from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet

from areacommand.priorities.models import Ranking


def rankings_of(center_id: UUID, until: datetime | None = None) -> QuerySet[Ranking]:
    """Return a center's rankings, newest first. The first is the one in force."""
    rankings = Ranking.objects.filter(scope_id=center_id).order_by("-created_at")
    return rankings.filter(created_at__lte=until) if until else rankings


def is_ranked(center_id: UUID) -> bool:
    return rankings_of(center_id).exists()


def contradict(one: Sequence[UUID], other: Sequence[UUID]) -> bool:
    """Whether two orders disagree about the incidents that both have."""
    return [each for each in one if each in other] != [each for each in other if each in one]
