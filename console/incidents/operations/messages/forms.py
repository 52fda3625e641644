from console.forms.catalog import Form
from console.forms.fields import HAPPENED_AT, Field
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.messages.models import GeneralMessage
from incidents.operations.organization.chart.models import staff_of


def recipient_options(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    positions = {each.person_id: f"{each}, {each.full_title}" for each in staff_of(incident)}
    in_command = {each.person_id: f"{each}, Command" for each in commanders_of(incident)}
    return list((positions | in_command).items())


Form(
    "send-message",
    "General message at {record}",
    calls="general-messages",
    about=Incident,
    offered_to=roles.LOG,
    intro="Anyone on the incident can read this message.",
    fields=[
        Field("to_person", "To", options=recipient_options, blank="Someone else"),
        Field("to_name", "Or to this name or position"),
        Field("subject"),
        Field("text", "Message"),
        HAPPENED_AT,
    ],
    button="Send a message",
    queued=True,
)
Form(
    "reply",
    "Reply: {record}",
    calls="general-messages/reply",
    about=GeneralMessage,
    offered_to=roles.LOG,
    preview="messages/message.html",
    fields=[Field("text", "Your reply")],
    button="Reply",
    queued=True,
)
