"""The working agreement of a unified area command."""

from django.db.models import QuerySet

from areacommand.oversight.models import AreaCommand
from areacommand.staff.models import AreaAppointment
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Forbidden


def area_commanders(area_command: AreaCommand) -> QuerySet[AreaAppointment]:
    appointments = area_command.appointments.current().order_by("started_at")
    return appointments.filter(position=AreaAppointment.Position.AREA_COMMANDER)


@action
def propose_agreement(
    *, actor: Actor, area_command: AreaCommand, working_agreement: str
) -> AreaCommand:
    """Propose how the commanders will work together. Each must then agree to this version."""
    actor.authorize(MANAGE, area_command)
    writing.ensure_current(area_command)
    area_command.working_agreement, area_command.agreed_by = working_agreement, []
    area_command.agreement_version += 1
    summary = f"Working agreement version {area_command.agreement_version} proposed"
    return writing.save(actor, area_command, "agreement_proposed", summary)


@action
def agree(*, actor: Actor, area_command: AreaCommand, version: int) -> AreaCommand:
    """As an area commander, agree to this version of the working agreement."""
    actor.authorize(MANAGE, area_command)
    commander = area_commanders(area_command).filter(person=actor.responsible_person_id).first()
    if commander is None or (actor.acts_for_another and hasattr(commander.person, "account")):
        raise Forbidden(
            "Only an area commander can agree. A commander who has an account must agree "
            "personally."
        )
    if not version or version != area_command.agreement_version:
        raise Conflict(
            f"Version {version} is not the current version.",
            code="version_changed",
            field="version",
        )
    area_command.agreed_by = sorted({*area_command.agreed_by, str(commander.person_id)})
    return writing.save(actor, area_command, "agreed", f"{commander} agrees to version {version}")
