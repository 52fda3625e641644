from core.access.actor import Actor
from core.journal import writing
from incidents.command.actions import unseat
from incidents.command.queries import command_of, commanders_of
from incidents.register.closing import on_close
from incidents.register.models import Incident


@on_close
def terminate_command(actor: Actor, incident: Incident) -> None:
    if command := command_of(incident):
        for commander in commanders_of(incident):
            unseat(actor, commander, "command terminated")
        command.ended_at = actor.now(not_before=command.started_at)
        writing.save(actor, command, "terminated", f"{command} terminated")
