from core.access.actor import Actor
from core.journal import writing
from incidents.planning.deadlines import ROLLOVER
from incidents.planning.models import OperationalPeriod
from incidents.planning.queries import unfinished_periods
from incidents.register.closing import on_close
from incidents.register.models import Incident

Status = OperationalPeriod.Status


@on_close
def stop_periods(actor: Actor, incident: Incident) -> None:
    closed_at = actor.now()
    for period in unfinished_periods(incident):
        if period.starts_at < closed_at:
            period.status, period.ends_at = Status.ENDED, min(period.ends_at, closed_at)
        else:
            period.status = Status.CANCELLED
        writing.save(actor, period, period.status, f"{period} {period.status}: incident closed")
        ROLLOVER.cancel(period)
