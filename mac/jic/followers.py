from areacommand.oversight.models import AreaIncident
from core.journal.following import follows, revisit
from mac.jic.actions import serve_if_unserved
from mac.jic.models import Jic, JicMember


@follows(AreaIncident)
def serve_as_they_come(under: AreaIncident) -> None:
    jic = Jic.objects.filter(area_command=under.area_command_id).order_by("created_at").last()
    if jic and not under.ended_at:
        serve_if_unserved(jic, under.incident)


@follows(JicMember)
def recheck_who_is_missing(member: JicMember) -> None:
    for served in member.jic.jic_incidents.current():
        revisit(served)
