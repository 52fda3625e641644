"""Keeping the zones. A notice has its own copy of each, so nothing here changes one."""

from typing import Any

from core.access.actor import Actor
from core.access.policy import Viewer
from core.accounts.models import Account
from core.corrections.strike_terms import May
from core.geometry import GeoJSON, as_shape, read_area
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.problems import Conflict, Forbidden
from core.records import SYSTEM
from mac.information.evacuation.access import KEEP_ZONES, may_keep
from mac.information.evacuation.models import EvacuationZone
from mac.information.evacuation.shapes import are_in_one_county
from mac.information.releases.access import SET_ZONE_STATUS


@action
def add_zone(*, actor: Actor, geometry: GeoJSON, **details: Any) -> EvacuationZone:
    """Add a zone, as an EOC's staff or as anyone who can set a zone's status."""
    if actor.account and not may_add_zones(Viewer.of(actor.account)):
        raise Forbidden("Only an EOC's staff, a commander or a PIO can add an evacuation zone.")
    lock_scopes(SYSTEM)
    zone = EvacuationZone(added_by=actor.account, **details)
    zone.set_area(read_area(geometry, field="geometry"))
    zone.is_listed = details.get("is_listed", True) and may_keep(actor.may, zone)
    _ensure_distinct(zone)
    return writing.save(actor, zone, "created", f"Evacuation zone {zone} added")


@action
def update_zone(*, actor: Actor, evacuation_zone: EvacuationZone, **changes: Any) -> EvacuationZone:
    """Edit a zone. Notices that are already drafted or published keep it as it was."""
    zone = evacuation_zone
    lock(zone)
    require_may_edit(actor, zone)
    if changes.get("is_listed") and not may_keep(actor.may, zone):
        raise Forbidden(
            f"Only the EOC over {zone}, or an administrator, can list it for the public.",
            field="is_listed",
            next_step="You can use the zone in a notice without listing it.",
        )
    if "geometry" in changes:
        area = read_area(changes.pop("geometry"), field="geometry")
        if area.geometry != zone.geometry:
            changes |= {"geometry": area.geometry, "repair": area.repair}
            zone.west, zone.south, zone.east, zone.north = area.box
    writing.amend(actor, zone, changes)
    if changes.keys() & {"name", "code"}:
        _ensure_distinct(zone)
    return zone


def may_add_zones(viewer: Viewer) -> bool:
    return viewer.may_anywhere(KEEP_ZONES) or viewer.may_anywhere(SET_ZONE_STATUS)


def may_edit_zone(may: May, account: Account | None, zone: EvacuationZone) -> bool:
    """A listed zone is the EOC's, whoever added it, because the public relies on it."""
    is_own = account is not None and zone.added_by_id == account.id and not zone.is_listed
    return is_own or may_keep(may, zone)


def require_may_edit(actor: Actor, zone: EvacuationZone) -> None:
    if not may_edit_zone(actor.may, actor.account, zone):
        raise Forbidden(f"Only the EOC over {zone} can change it.")


def _ensure_distinct(zone: EvacuationZone) -> None:
    """Two counties can each have a Zone A, but one county cannot have two."""
    field = "code" if zone.code else "name"
    same = {"code": zone.code} if zone.code else {"name__folded": zone.name}
    for other in EvacuationZone.objects.filter(**same).exclude(id=zone.id):
        if are_in_one_county(as_shape(zone.geometry), as_shape(other.geometry)):
            raise Conflict(
                f"The zone {other} already has that {field}.",
                code="already_exists",
                field=field,
                next_step=f"Choose another {field}, or edit that zone.",
            )
