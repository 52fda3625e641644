from django.utils import timezone

from core.rules.advisories import Finding, Findings, clock
from core.times import local_text
from incidents.demobilization.models import UNDER_WAY, Demobilization
from incidents.register.models import Incident


@clock("A release time has passed without check-out.", within=Incident, following=[Demobilization])
def demob_overdue(incident: Incident) -> Findings:
    late = Demobilization.objects.filter(
        UNDER_WAY, incident=incident, release_at__lte=timezone.now()
    )
    for each in late.select_related("check_in"):
        due = local_text(each.release_at, incident.time_zone)
        yield Finding(each, f"{each.check_in} was due for release at {due}.")
