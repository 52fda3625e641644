from core.access.actor import Actor
from core.deadlines.timers import timer
from core.journal import writing
from incidents.logistics.demobilization.models import Demobilization

Status = Demobilization.Status


def _open(actor: Actor, demobilization: Demobilization) -> None:
    if demobilization.status == Status.SCHEDULED:
        demobilization.status = Status.OPEN
        writing.save(actor, demobilization, "opened", f"{demobilization} opened")


OPENING = timer("demobilization_opening", _open)
