from typing import Any

from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage
from core.access.actor import Actor
from core.geometry import GeoJSON, read_area
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.prepared import first
from core.problems import Conflict, Invalid


@action
def create_jurisdiction(
    *, actor: Actor, boundary: GeoJSON | None = None, **details: Any
) -> Jurisdiction:
    """Add a jurisdiction, with its boundary if you have one."""
    actor.authorize_administrator()
    jurisdiction = Jurisdiction(**details)
    _ensure_code_is_free(jurisdiction.code, jurisdiction)
    writing.save(actor, jurisdiction, "created", f"Jurisdiction {jurisdiction} added")
    if boundary is not None:
        set_boundary(actor=actor, jurisdiction=jurisdiction, boundary=boundary)
    return jurisdiction


@action
def update_jurisdiction(
    *, actor: Actor, jurisdiction: Jurisdiction, **changes: Any
) -> Jurisdiction:
    """Edit a jurisdiction."""
    actor.authorize_administrator()
    lock(jurisdiction)
    if "code" in changes:
        _ensure_code_is_free(changes["code"], jurisdiction)
    if parent := changes.get("parent"):
        lock(parent)
        if jurisdiction in lineage(parent):
            raise Invalid(f"{jurisdiction} cannot be inside itself.", field="parent")
    return writing.amend(actor, jurisdiction, changes)


@action
def set_boundary(*, actor: Actor, jurisdiction: Jurisdiction, boundary: GeoJSON) -> Boundary:
    """Set or replace a jurisdiction's boundary.

    The jurisdictions of the incidents in that area are recalculated.
    """
    actor.authorize_administrator()
    area = read_area(boundary, field="boundary")
    stored = Boundary.objects.filter(jurisdiction=jurisdiction).first()
    if stored is None:
        stored = Boundary(jurisdiction=jurisdiction)
    elif stored.geometry == area.geometry:
        return stored
    stored.set_area(area)
    return writing.save(actor, stored, "set", f"Boundary of {jurisdiction} set")


def _ensure_code_is_free(code: str, jurisdiction: Jurisdiction) -> None:
    other = first(lambda code: Jurisdiction.objects.filter(code=code), code)
    if other and other != jurisdiction:
        raise Conflict(f"{other} already has the code {code}.", code="already_exists", field="code")
