from core.access.actor import Actor
from core.journal import writing
from core.prepared import fetch
from incidents.callouts.models import CallOut
from incidents.register.closing import on_close
from incidents.register.models import Incident


@on_close
def end_call_outs(actor: Actor, incident: Incident) -> None:
    for call in fetch(lambda i: CallOut.current_in(i), incident):
        writing.end(actor, call, f"{call} ended", reason="incident closed")
