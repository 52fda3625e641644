from uuid import UUID

from django.db.models import QuerySet

from incidents.organization.models import Appointment, Element
from incidents.register.models import Incident


def staff_of(incident: Incident) -> QuerySet[Appointment]:
    return Appointment.objects.current().filter(incident=incident).order_by("created_at")


def elements_of(incident: Incident) -> QuerySet[Element]:
    return Element.objects.current().filter(incident=incident).order_by("created_at")


def holder_of(incident: Incident, position: str, element: Element | None) -> Appointment | None:
    holders = staff_of(incident).filter(capacity=Appointment.Capacity.HOLDER)
    return holders.filter(position=position, element=element).first()


def supervises(person_id: UUID | None, element: Element | None) -> bool:
    """Return whether the person leads the element or any element above it."""
    if person_id is None or element is None:
        return False
    appointments = Appointment.objects.current().filter(person=person_id)
    return appointments.filter(element__in=element.lineage).exists()
