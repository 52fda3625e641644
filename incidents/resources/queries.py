from django.db.models import QuerySet

from incidents.register.models import Incident
from incidents.resources.models import ON_SCENE, CheckIn


def on_scene(incident: Incident) -> QuerySet[CheckIn]:
    return CheckIn.objects.filter(ON_SCENE, incident=incident)
