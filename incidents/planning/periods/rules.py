from datetime import datetime

from core.problems import Conflict, Problem
from core.rules.catalog import refusal
from core.times import local_text
from incidents.base.periods.models import Period


@refusal("An incident's operational periods never overlap.", code="period_overlap")
def require_no_overlap(period: Period, starts_at: datetime, ends_at: datetime) -> Problem | None:
    others = period.of(period.owner).exclude(pk=period.pk)
    other = others.filter(starts_at__lt=ends_at, ends_at__gt=starts_at).first()
    if other is None:
        return None
    zone = period.time_zone
    return Conflict(
        f"{other} runs from {local_text(other.starts_at, zone)} "
        f"to {local_text(other.ends_at, zone)}.",
        field="starts_at" if other.starts_at <= starts_at else "ends_at",
        next_step="Choose different times, or change that period first.",
    )
