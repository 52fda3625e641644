from agencies.people.vacancies import open_vacancies
from core.prepared import first
from core.rules.advisories import Finding, Findings, advisory
from core.rules.models import Advisory
from core.wording import listed
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import active_participations
from mac.information.jic.models import Jic, JicIncident, JicMember


@advisory(
    "An agency working an incident has no member in the Joint Information Center that serves it.",
    code="jic_agency_missing",
    within=Incident,
    following=[Incident, JicIncident, Participation],
)
def jic_agency_missing(incident: Incident) -> Findings:
    served = first(lambda i: JicIncident.current_in(i), incident)
    # A standing JIC serves every routine call, where no agency is expected to send it anyone.
    if served is None or served.is_automatic or not incident.is_open:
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


@advisory(
    "Someone in a Joint Information Center left their agency. The warning stays "
    "until they are replaced or someone acknowledges it.",
    code="jic_position_vacated",
    within=Jic,
    following=[JicMember, Advisory],
)
def jic_position_vacated(jic: Jic) -> Findings:
    for post in open_vacancies(jic.members.all(), "role"):
        yield Finding(post, f"{post} ({post.role}) is no longer here, and has not been replaced.")
