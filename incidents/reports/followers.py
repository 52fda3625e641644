from django.db.models import Max

from core.access.actor import Actor
from incidents.register.closing import on_close
from incidents.register.models import Incident
from incidents.reports.actions import reach
from incidents.reports.models import Benchmark
from incidents.resources.models import CheckIn


@on_close
def mark_last_unit_clear(actor: Actor, incident: Incident) -> None:
    arrived = CheckIn.objects.filter(incident=incident, checked_in_at__isnull=False)
    if cleared_at := arrived.aggregate(last=Max("released_at"))["last"]:
        reach(Actor(None, occurred_at=cleared_at), incident, Benchmark.Kind.LAST_UNIT_CLEAR)
