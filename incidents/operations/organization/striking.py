from core.corrections.dependents import cleared_when_struck, struck_with, when_struck
from core.corrections.strike_terms import May, strikable
from core.corrections.striking import Strike, ending
from core.journal import writing
from incidents.base import roles
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.actions import end_appointment, end_element
from incidents.operations.organization.chart.elements import rights_to_organize
from incidents.operations.organization.chart.models import Appointment, Element


def _may_organize(may: May, record: Appointment | Element) -> bool:
    return any(may(right, record) for right in [*rights_to_organize(record.post), roles.CORRECT])


@when_struck(Element, "channel")
def _forget_channel(strike: Strike, element: Element, channel: Channel) -> None:
    """An element that is at work must be told its new channel, so it prevents the strike."""
    if element.ended_at:
        writing.amend(strike.actor, element, {"channel": None})


strikable(Appointment, by=_may_organize, first=ending(end_appointment))
strikable(Channel, by=(roles.SUPPORT, roles.CORRECT))
strikable(Element, by=_may_organize, first=ending(end_element))
strikable(FlightRestriction, by=(roles.SUPPORT, roles.CORRECT))

struck_with("element", Appointment)
cleared_when_struck(Element, "parent")
