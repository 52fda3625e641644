from typing import Any

from areacommand.oversight.models import AreaCommand
from areacommand.periods.models import AreaPeriod
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents import roles
from incidents.planning.actions import schedule


@action
def schedule_area_period(*, actor: Actor, area_command: AreaCommand, **details: Any) -> AreaPeriod:
    """Schedule an operational period for an area command. It works like an incident's period."""
    actor.authorize(roles.PLAN, area_command)
    writing.ensure_current(area_command)
    return schedule(actor, AreaPeriod, area_command, **details)
