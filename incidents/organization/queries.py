from django.db.models import QuerySet

from incidents.organization.models import Appointment
from incidents.register.models import Incident


def staff_of(incident: Incident) -> QuerySet[Appointment]:
    return Appointment.objects.current().filter(incident=incident).order_by("created_at")


def holder_of(incident: Incident, position: str) -> Appointment | None:
    holders = staff_of(incident).filter(position=position, capacity=Appointment.Capacity.HOLDER)
    return holders.first()
