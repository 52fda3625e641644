from django.db.models import Q

from core.prepared import fetch
from core.rules.advisories import Finding, Findings, advisory
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.models import Appointment, Element


@advisory(
    "A commander left their agency or was recorded as gone, and nobody has replaced them.",
    code="command_vacated",
    within=Incident,
    following=[Commander],
)
def command_vacated(incident: Incident) -> Findings:
    for seat in fetch(lambda i: Commander.objects.filter(incident=i, is_vacated=True), incident):
        later = Commander.objects.filter(incident=incident, created_at__gt=seat.updated_at)
        if later.filter(Q(agency=seat.agency_id) | ~Q(command=seat.command_id)).exists():
            continue
        if seat.command.ended_at:
            yield Finding(seat, f"{seat} is no longer in command, and nobody has command.")
        else:
            yield Finding(
                seat, f"{seat} is no longer in command, and {seat.agency} has no commander."
            )


@advisory(
    "A position is vacant because its holder left their agency, or their agency was released.",
    code="position_vacated",
    within=Incident,
    following=[Appointment, Element],
)
def position_vacated(incident: Incident) -> Findings:
    for post in fetch(lambda i: Appointment.objects.filter(incident=i, is_vacated=True), incident):
        replacements = Appointment.objects.filter(
            incident=incident,
            position=post.position,
            element=post.element,
            capacity=post.capacity,
            created_at__gt=post.updated_at,
        )
        if not ((post.element and post.element.ended_at) or replacements.exists()):
            yield Finding(post, f"{post.full_title} is vacant: {post} no longer holds it.")
