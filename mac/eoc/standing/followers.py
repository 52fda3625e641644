"""Keeps each standing JIC serving the open incidents in its EOC's area."""

from agencies.invitations.standing_roles import StandingRoles, register_standing_roles
from core.access.actor import MACS
from core.journal.following import follows, follows_within
from core.journal.locks import lock
from core.prepared import fetch
from core.records import Ref
from incidents.base.incident.models import Incident
from mac.eoc.staffing.models import Eoc, EocMember
from mac.eoc.standing.actions import appoint_invited, choose_eoc, open_standing_jic
from mac.eoc.standing.queries import nearest_first, standing_jic_of
from mac.information.jic.actions import remove_incident, serve_automatically
from mac.information.jic.models import Jic, JicIncident

register_standing_roles(StandingRoles(choose_eoc, appoint_invited))


@follows(EocMember)
def give_pio_a_jic(member: EocMember) -> None:
    if member.role == EocMember.Role.PIO and not member.ended_at:
        open_standing_jic(actor=MACS, eoc=member.eoc)


@follows_within(Incident, Incident, JicIncident)
def assign_standing_jic(incident: Incident) -> None:
    if not incident.is_open or incident.is_restricted:
        return
    if not (standing := fetch(lambda: Jic.objects.filter(is_standing=True, ended_at=None))):
        return
    covering = nearest_first(standing, incident)
    services = list(JicIncident.objects.filter(incident=incident).select_related("jic"))
    if current := next((each for each in services if not each.ended_at), None):
        if not current.is_automatic or current.jic in covering:
            return
        remove_incident(actor=MACS, jic_incident=current, reason="it is outside the EOC's area")
    dismissed = {each.jic for each in services if not each.is_automatic}
    if jic := next((each for each in covering if each not in dismissed), None):
        serve_automatically(jic, incident)


@follows(Jic)
def serve_area_on_opening(jic: Jic) -> None:
    if jic.is_standing and not jic.ended_at:
        _revisit(jic, Eoc.with_id(Ref.parse(jic.convener).id))


@follows(Eoc)
def follow_changed_area(eoc: Eoc) -> None:
    if jic := standing_jic_of(eoc):
        _revisit(jic, eoc)


def _revisit(jic: Jic, eoc: Eoc) -> None:
    served = jic.jic_incidents.current().values("incident")
    within = eoc.open_incidents().values("id")
    opened = Incident.objects.filter(status=Incident.Status.OPEN)
    gained = opened.filter(id__in=within).exclude(id__in=served)
    lost = opened.filter(id__in=served).exclude(id__in=within)
    for incident in (gained | lost).order_by("id"):
        lock(incident)
        assign_standing_jic(incident)
