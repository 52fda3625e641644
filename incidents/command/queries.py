from django.db.models import QuerySet

from incidents.command.models import Command, Commander
from incidents.register.models import Incident


def command_of(incident: Incident) -> Command | None:
    return Command.objects.current().filter(incident=incident).first()


def commanders_of(incident: Incident) -> QuerySet[Commander]:
    return Commander.objects.current().filter(incident=incident).order_by("created_at")
