from areacommand.oversight.models import AreaIncident
from core.journal.following import follows, revisit
from incidents.complexes.models import ComplexIncident
from incidents.merging.actions import Merge, on_merge
from incidents.register.models import Incident
from mac.jic.actions import serve_if_unserved
from mac.jic.models import Jic, JicIncident, JicMember


@follows(AreaIncident)
def serve_as_they_come(under: AreaIncident) -> None:
    jic = Jic.objects.filter(area_command=under.area_command_id).order_by("created_at").last()
    if jic and not under.ended_at:
        serve_if_unserved(jic, under.incident)


@follows(JicMember)
def recheck_who_is_missing(member: JicMember) -> None:
    for served in member.jic.jic_incidents.current():
        revisit(served)


@follows(ComplexIncident)
def serve_the_complex(part: ComplexIncident) -> None:
    if not part.ended_at:
        _serve_too(part.incident, part.complex)


@on_merge
def serve_the_true_incident(merge: Merge) -> None:
    _serve_too(merge.duplicate, merge.true)


def _serve_too(served: Incident, other: Incident) -> None:
    for each in JicIncident.objects.current().filter(incident=served):
        serve_if_unserved(each.jic, other)
