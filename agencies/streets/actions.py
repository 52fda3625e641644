from collections.abc import Iterable

from agencies.streets.models import StreetArea
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action


@action
def add_street_area(
    *, actor: Actor, area: StreetArea, replaces: Iterable[StreetArea] = ()
) -> StreetArea:
    """Put stored streets into use, all at once."""
    actor.authorize_administrator()
    current = StreetArea.objects.current()
    # Someone else may have loaded the same file in the meantime.
    if same := current.filter(sha256=area.sha256, outline_digest=area.outline_digest).first():
        return same
    for earlier in current.filter(id__in=[each.id for each in replaces]):
        writing.end(actor, earlier, f"{earlier} replaced by {area.name}")
    return writing.start(actor, area, f"{area} loaded: {area.contents}")


@action
def remove_street_area(*, actor: Actor, street_area: StreetArea, reason: str = "") -> StreetArea:
    """Remove the streets that one file added. Load the file again to bring them back."""
    actor.authorize_administrator()
    lock(street_area)
    return writing.end(actor, street_area, f"{street_area} removed", reason=reason)
