from agencies.people.posts import convening_agency, ends_on_leaving
from agencies.people.vacancies import vacate
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.actor import MACS
from core.journal.following import follows, queue_followers
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, on_merge
from incidents.operations.command.complex_parts.models import ComplexIncident
from mac.information.jic.actions import (
    remove_incident,
    serve_if_unserved,
    stop_serving_area_command,
)
from mac.information.jic.models import Jic, JicIncident, JicMember


@follows(AreaIncident)
def serve_new_area_incident(under: AreaIncident) -> None:
    jic = Jic.objects.filter(area_command=under.area_command_id).order_by("created_at").last()
    if jic and not under.ended_at:
        serve_if_unserved(jic, under.incident)


@follows(AreaCommand)
def stop_serving_when_it_ends(area_command: AreaCommand) -> None:
    for jic in Jic.objects.filter(area_command=area_command) if area_command.ended_at else ():
        stop_serving_area_command(actor=MACS, jic=jic, reason="it stood down")


@follows(JicMember)
def recheck_missing_agencies(member: JicMember) -> None:
    for served in member.jic.jic_incidents.current():
        queue_followers(served)


@follows(ComplexIncident)
def serve_the_complex(part: ComplexIncident) -> None:
    if not part.ended_at:
        _serve_too(part.incident, part.complex)


@on_merge
def serve_surviving_incident(merge: Merge) -> None:
    _serve_too(merge.duplicate, merge.survivor)
    for served in JicIncident.current_in(merge.duplicate):
        remove_incident(actor=MACS, jic_incident=served, reason="it was a duplicate")


def _serve_too(served: Incident, other: Incident) -> None:
    for each in JicIncident.objects.current().filter(incident=served, is_automatic=False):
        serve_if_unserved(each.jic, other)


@ends_on_leaving(JicMember, agencies=lambda member: convening_agency(member.jic.convener))
def remove_from_jic(member: JicMember, reason: str) -> None:
    vacate(member, f"{member} left {member.jic}", reason)
