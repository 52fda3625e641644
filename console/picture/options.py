from incidents.register.models import Incident


def as_option(incident: Incident) -> tuple[object, str]:
    return incident.id, incident.marked_name
