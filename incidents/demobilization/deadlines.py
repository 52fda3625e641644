from core.access.actor import Actor
from core.deadlines.timers import Timer, timer
from core.journal import writing
from incidents.demobilization.models import Demobilization

Status = Demobilization.Status


def _open(actor: Actor, demobilization: Demobilization) -> None:
    if demobilization.status == Status.SCHEDULED:
        demobilization.status = Status.OPEN
        writing.save(actor, demobilization, "opened", f"{demobilization} opened")


OPENING = timer("demobilization_opening", _open)
# Wakes the clock `demob_overdue`.
RELEASE_TIME: Timer[Demobilization] = timer("demobilization_release")
