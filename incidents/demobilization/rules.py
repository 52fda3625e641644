from core.rules.advisories import Due, Finding, Findings, clock
from core.times import local_text
from incidents.demobilization.models import UNDER_WAY, Demobilization
from incidents.register.models import Incident


@clock("A release time has passed without check-out.", within=Incident, following=[Demobilization])
def demob_overdue(incident: Incident) -> Findings:
    for plan in Demobilization.objects.filter(UNDER_WAY, incident=incident).select_related(
        "check_in"
    ):
        due = local_text(plan.release_at, incident.time_zone)
        message = f"{plan.check_in} was due for release at {due}."
        yield Finding(plan, message, Due(plan.release_at, f"{plan.check_in} is due for release"))
