from uuid import UUID

from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder
from core.prepared import fetch
from incidents import roles
from incidents.register.models import Incident
from incidents.resources.models import CheckIn
from incidents.resources.queries import on_scene


def _brings_nobody_known(stay: CheckIn) -> bool:
    return stay.revision == 1 and not any(rider["person"] for rider in stay.crew)


@confers_access(Incident, following=[CheckIn], unless=_brings_nobody_known)
def crews_on_scene(incident: Incident) -> Access:
    """Whoever is on the scene can call for help, and hears it called."""
    role = roles.CREW if incident.is_restricted else roles.RESPONDER
    for crew in fetch(
        lambda i: on_scene(i).exclude(crew=[]).values_list("crew", flat=True), incident
    ):
        for rider in crew:
            if rider["person"]:
                yield Holds(person_holder(UUID(rider["person"])), role)
