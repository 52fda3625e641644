from core.prepared import first
from core.rules.advisories import Finding, Findings, advisory
from core.wording import listed
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import active_participations
from mac.information.jic.models import JicIncident, JicMember


@advisory(
    "An agency working an incident has no member in the Joint Information Center that serves it.",
    code="jic_agency_missing",
    within=Incident,
    following=[Incident, JicIncident, Participation],
)
def jic_agency_missing(incident: Incident) -> Findings:
    served = first(lambda i: JicIncident.current_in(i), incident)
    if served is None or not incident.is_open:
        return
    represented = JicMember.objects.current().filter(jic=served.jic_id).values("agency")
    working = active_participations(incident).filter(status=Participation.Status.PRESENT)
    if (
        missing := working.exclude(agency__in=represented)
        .select_related("agency")
        .order_by("agency__name")
    ):
        names = listed(each.agency for each in missing)
        yield Finding(served, f"Nobody in the Joint Information Center is from {names}.")
