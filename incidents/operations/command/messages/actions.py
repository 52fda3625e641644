from typing import Any

from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.messages.models import GeneralMessage


@action
def send_message(
    *,
    actor: Actor,
    incident: Incident,
    to_person: Person | None = None,
    to_name: str = "",
    **details: Any,
) -> GeneralMessage:
    """Send a message to a person, who sees it on their home page, or address it to a name."""
    actor.authorize(roles.LOG, incident)
    if not (to_person or to_name):
        raise Invalid("Choose who the message is for.", code="required", field="to_person")
    account = getattr(to_person, "account", None)
    if account and "in_reply_to" not in details and not Actor(account).may(VIEW, incident):
        raise Invalid(
            f"{to_person} cannot see {incident}, so they would not receive this message.",
            field="to_person",
            next_step="Address the message to their name instead, and deliver it yourself.",
        )
    message = GeneralMessage(
        incident=incident,
        to_person=to_person,
        to_name=to_name or str(to_person),
        from_person_id=actor.responsible_person_id,
        from_name=actor.responsible_name,
        sent_at=actor.now(),
        **details,
    )
    verb = "replied" if message.in_reply_to else "sent"
    return writing.save(actor, message, verb, f"Message to {message.to_name}: {message}")


@action
def reply(*, actor: Actor, general_message: GeneralMessage, text: str) -> GeneralMessage:
    """Reply to a message. The reply is also a message, and is listed under the original."""
    return send_message(
        actor=actor,
        incident=general_message.incident,
        to_person=general_message.from_person,
        to_name=general_message.from_name,
        subject=general_message.subject,
        text=text,
        in_reply_to=general_message.in_reply_to or general_message,
    )
