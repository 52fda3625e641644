from core.corrections.dependents import cleared_when_struck, struck_with, when_struck
from core.corrections.strike_terms import May, strikable
from core.corrections.striking import Strike, ending
from core.journal import writing
from core.journal.models import Event
from incidents.base import roles
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.actions import end_appointment, end_element, reinstate
from incidents.operations.organization.chart.elements import rights_to_organize
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn


def _may_organize(may: May, record: Appointment | Element) -> bool:
    return any(may(right, record) for right in [*rights_to_organize(record.post), roles.CORRECT])


def _undo_appointment(strike: Strike, mistake: Appointment) -> None:
    """Whoever the appointment relieved holds the position again, if they are still there."""
    if mistake.ended_at:
        return
    end_appointment(actor=strike.actor, appointment=mistake, reason=strike.reason)
    made = Event.objects.filter(subject_id=mistake.id).earliest("seq")
    ended = Event.objects.filter(
        scope_id=made.scope_id, recorded_at=made.recorded_at, type="appointment.ended"
    )
    for post in Appointment.objects.filter(
        id__in=ended.values("subject_id"),
        incident=mistake.incident_id,
        position=mistake.position,
        element=mistake.element_id,
        person__is_active=True,
    ):
        if not _has_left(post):
            reinstate(strike.actor, post)


def _has_left(post: Appointment) -> bool:
    since = {"incident": post.incident_id, "released_at__gte": post.ended_at}
    return (
        CheckIn.objects.filter(crew__icontains=str(post.person_id), **since).exists()
        or Participation.objects.filter(agency=post.agency_id, **since).exists()
    )


@when_struck(Element, "channel")
def _forget_channel(strike: Strike, element: Element, channel: Channel) -> None:
    """An element that is at work must be told its new channel, so it prevents the strike."""
    if element.ended_at:
        writing.amend(strike.actor, element, {"channel": None})


strikable(Appointment, by=_may_organize, first=_undo_appointment)
strikable(Channel, by=(roles.SUPPORT, roles.CORRECT))
strikable(Element, by=_may_organize, first=ending(end_element))
strikable(FlightRestriction, by=(roles.SUPPORT, roles.CORRECT))

struck_with("element", Appointment)
cleared_when_struck(Element, "parent")
