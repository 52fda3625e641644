from core.access.actor import MACS
from core.corrections.strike_terms import strikable
from core.corrections.striking import Strike, after_any_strike
from core.journal import writing
from core.journal.following import follows
from core.journal.models import Event
from core.records import Record, kinds_of
from incidents.base import roles
from incidents.base.periods.models import Period
from incidents.operations.command.reports.models import Benchmark
from incidents.planning.meetings.models import Meeting
from incidents.planning.periods.actions import cancel_period, renumber_periods
from incidents.planning.periods.summary import SUMMARIZED, summarize


def strikable_period(kind: type[Period]) -> None:
    strikable(kind, by=(roles.PLAN, roles.CORRECT), first=_cancel, then=_close_up)


def _cancel(strike: Strike, period: Period) -> None:
    if period.status == Period.Status.SCHEDULED:
        cancel_period(actor=strike.actor, period=period, reason=strike.reason)


def _close_up(strike: Strike, period: Period) -> None:
    """Strike what MACS scheduled because of the period, and number the others again."""
    for meeting in Meeting.objects.filter(period=period.id):
        strike.remove(meeting)
    if period.status != Period.Status.CANCELLED:
        coming = period.of(period.owner).filter(is_repeat=True, status=Period.Status.SCHEDULED)
        for repeat in coming.filter(starts_at=period.ends_at):
            strike.remove(repeat)
    renumber_periods(strike.actor, type(period), period.owner)


@after_any_strike
def correct_summaries(struck: Record) -> None:
    told = Event.objects.filter(subject_id=struck.id, type__in=SUMMARIZED)
    for scope_id, at in told.values_list("scope_id", "occurred_at"):
        for kind in kinds_of(Period):
            own = kind._default_manager.filter(**{str(kind.scope_column): scope_id})
            for period in own.filter(starts_at__lte=at, ends_at__gt=at).exclude(summary=""):
                writing.amend(MACS, period, {"summary": summarize(period)})


@follows(Benchmark)
def forget_struck_benchmark(benchmark: Benchmark) -> None:
    if benchmark.struck_at:
        correct_summaries(benchmark)
