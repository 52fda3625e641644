from core.access.actor import Actor
from core.prepared import fetch
from incidents.register.closing import on_close
from incidents.register.models import Incident
from incidents.resources.queries import committed
from incidents.resources.releasing import let_go


@on_close
def turn_back_those_on_their_way(actor: Actor, incident: Incident) -> None:
    for unit in fetch(committed, incident):
        let_go(actor, unit, "incident closed")
