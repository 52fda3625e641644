from areacommand.mobilization.models import Mobilization
from core.access.actor import MACS, Actor
from core.journal import writing
from core.prepared import fetch
from incidents.register.closing import on_close
from incidents.register.models import Incident


@on_close
def free_the_team(actor: Actor, incident: Incident) -> None:
    for each in fetch(lambda i: Mobilization.objects.current().filter(incident=i), incident):
        writing.end(MACS, each, f"{each} released: {incident} closed")
