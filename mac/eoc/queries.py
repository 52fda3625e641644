from django.db.models import QuerySet

from agencies.jurisdictions.queries import with_descendants
from incidents.register.models import Incident
from mac.eoc.models import Eoc


def open_incidents_of(eoc: Eoc) -> QuerySet[Incident]:
    places = with_descendants(eoc.jurisdictions.values_list("id", flat=True))
    touching = Incident.jurisdictions.through.objects.filter(jurisdiction__in=places)
    return Incident.objects.filter(status=Incident.Status.OPEN, id__in=touching.values("incident"))
