from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from core.search import is_name_taken, named
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.organization.channels.models import Channel


@action
def add_channel(*, actor: Actor, incident: Incident, name: str, **details: Any) -> Channel:
    """Add a radio channel to the incident."""
    actor.authorize(roles.SUPPORT, incident)
    require_open(incident)
    channel = Channel(incident=incident, name=name, **details)
    _ensure_name_is_free(channel, name)
    return _add(actor, channel)


@action
def update_channel(*, actor: Actor, channel: Channel, **changes: Any) -> Channel:
    """Edit a channel."""
    actor.authorize(roles.SUPPORT, channel)
    _ensure_name_is_free(channel, changes.get("name", channel.name))
    return writing.amend(actor, channel, changes)


def identify_channel(actor: Actor, incident: Incident, name: str, **details: Any) -> Channel | None:
    """Return the channel with this name, adding it if needed. Return None for a blank name."""
    if not name:
        return None
    known = named(Channel.objects.filter(incident=incident), name)
    return known[0] if known else _add(actor, Channel(incident=incident, name=name, **details))


def _add(actor: Actor, channel: Channel) -> Channel:
    return writing.save(actor, channel, "created", f"Channel {channel} is in use")


def _ensure_name_is_free(channel: Channel, name: str) -> None:
    if is_name_taken(channel, name, Channel.objects.filter(incident=channel.incident)):
        raise Conflict(f"{name} is already listed.", code="already_exists", field="name")
