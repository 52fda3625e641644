from django.db.models import Max

from core.access.actor import Actor
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.command.reports.actions import record_benchmark
from incidents.operations.command.reports.models import Benchmark, InitialReport
from incidents.operations.resources.check_ins.models import CheckIn


@on_close
def mark_last_unit_clear(actor: Actor, incident: Incident) -> None:
    arrived = CheckIn.objects.filter(incident=incident, checked_in_at__isnull=False)
    if cleared_at := arrived.aggregate(last=Max("released_at"))["last"]:
        record_benchmark(
            Actor(None, occurred_at=cleared_at), incident, Benchmark.Kind.LAST_UNIT_CLEAR
        )


@merge_step(Stage.LAST)
def carry_reports(merge: Merge) -> None:
    if not InitialReport.objects.filter(incident=merge.survivor).exists():
        merge.move_all(InitialReport)
    for benchmark in merge.records(Benchmark):
        # A benchmark with no element would apply to the whole incident.
        element = merge.counterparts.get(benchmark.element_id, benchmark.element)
        merge.move(benchmark, element=element)
