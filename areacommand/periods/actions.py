from typing import Any

from areacommand.oversight.models import AreaCommand
from areacommand.periods.models import AreaPeriod
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.journal.work import action
from incidents.base import roles
from incidents.planning.periods.actions import schedule
from incidents.planning.periods.deadlines import stop_periods


@action
def schedule_area_period(*, actor: Actor, area_command: AreaCommand, **details: Any) -> AreaPeriod:
    """Schedule an operational period for an area command. It works like an incident's period."""
    actor.authorize(roles.PLAN, area_command)
    writing.ensure_current(area_command)
    return schedule(actor, AreaPeriod, area_command, **details)


@follows(AreaCommand)
def stop_on_standing_down(area_command: AreaCommand) -> None:
    if area_command.ended_at:
        stop_periods(MACS, AreaPeriod, area_command, "the area command stood down")
