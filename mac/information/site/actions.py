from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base.attachments.actions import store
from mac.information.site.models import PublicSite
from mac.information.site.seals import redrawn


@action
def configure_site(*, actor: Actor, **details: Any) -> PublicSite:
    """Set the name or the phone number on the public site, as an administrator."""
    return writing.amend(actor, _site_to_change(actor), details)


@action
def set_seal(*, actor: Actor, content: bytes) -> PublicSite:
    """Put a seal on the public site, as an administrator. It is stored as a small PNG."""
    site = _site_to_change(actor)
    return writing.amend(actor, site, {"seal": store(redrawn(content))})


@action
def remove_seal(*, actor: Actor) -> PublicSite:
    """Take the seal off the public site, as an administrator."""
    return writing.amend(actor, _site_to_change(actor), {"seal": None})


def _site_to_change(actor: Actor) -> PublicSite:
    actor.authorize_administrator()
    site = PublicSite.current()
    return site if site.revision else writing.save(actor, site, "created", "Public site set up")
