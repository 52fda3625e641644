from collections.abc import Sequence
from typing import Any

from agencies.jurisdictions.queries import touched_by
from core.access.actor import Actor
from core.access.policy import Viewer
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.records import SYSTEM, VIEW, Scope
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.closures.actions import withdraw_from_public
from incidents.operations.closures.models import RoadClosure
from mac.eoc.closures.picking import pick_stretch
from mac.eoc.closures.queries import eocs_for_closures, incident_of, may_publish
from mac.eoc.evacuation.queries import eocs_over
from mac.eoc.staffing.models import Eoc


@action
def close_road(
    *,
    actor: Actor,
    scope: Scope | None = None,
    street: str = "",
    points: Sequence[str] = (),
    name: str = "",
    **details: Any,
) -> RoadClosure:
    """Close a whole street, or the road through some points, as anyone on an incident or in an EOC.

    Units are routed around it at once. The public sees it only after it is published.
    """
    if scope is None:
        scope = _usual_eoc(actor)
        # Either guess would do harm: real units would be rerouted for a drill, or not at all.
        if scope and "is_exercise" not in details and scope.is_exercising():
            raise Invalid(
                "Say whether this road is really closed, because an exercise is under way.",
                code="required",
                field="scope",
                next_step="Choose the exercise, or for a real closure, the EOC.",
            )
    if isinstance(scope, Incident):
        # A road can outlast its incident, and so can a report that was queued on a device.
        scope = authorize_report(actor, roles.CLOSE_ROADS, scope)
        if scope.struck_at or scope.is_exercise:
            require_open(scope)
        if details.setdefault("is_exercise", scope.is_exercise) != scope.is_exercise:
            raise Invalid("A closure is an exercise if its incident is one.", field="is_exercise")
    elif isinstance(scope, Eoc):
        actor.authorize(roles.CLOSE_ROADS, scope)
    elif scope:
        raise Invalid("A closure belongs to an incident or an EOC.", field="scope")
    else:
        actor.authorize_administrator()
    stretch, owner = pick_stretch(street, points), scope.ref if scope else SYSTEM
    closure = RoadClosure(
        scope_kind=owner.kind,
        scope_id=owner.id,
        name=name or stretch.name,
        geometry=stretch.geometry,
        **details,
    )
    return writing.start(actor, closure, writing.with_reason(f"Closed {closure}", closure.reason))


def _usual_eoc(actor: Actor) -> Eoc | None:
    """An administrator can close a road before there is any EOC."""
    eocs = eocs_for_closures(Viewer.of(actor.account)) if actor.account else Eoc.objects.all()
    found = list(eocs[:2])
    if len(found) == 1 or (actor.is_admin and not found):
        return next(iter(found), None)
    raise Invalid("Say which incident or EOC is closing the road.", code="required", field="scope")


@action
def update_closure(
    *,
    actor: Actor,
    road_closure: RoadClosure,
    street: str = "",
    points: Sequence[str] = (),
    **changes: Any,
) -> RoadClosure:
    """Edit a closure. The public sees the change after it is published again."""
    actor.authorize(roles.CLOSE_ROADS, road_closure)
    if street or points:
        changes = pick_stretch(street, points)._asdict() | changes
    return writing.amend(actor, road_closure, changes)


@action
def reopen_road(*, actor: Actor, road_closure: RoadClosure, reason: str = "") -> RoadClosure:
    """Record that the road is open again. It leaves the public map at once."""
    actor.authorize(roles.CLOSE_ROADS, road_closure)
    return writing.end(actor, road_closure, f"Reopened {road_closure}", reason=reason)


@action
def publish_closure(*, actor: Actor, road_closure: RoadClosure) -> RoadClosure:
    """Approve a closure for the public as it now stands, as a commander or an EOC's manager."""
    closure = road_closure
    _authorize_publishing(actor, closure)
    writing.ensure_current(closure)
    if (incident := incident_of(closure.scope)) and incident.is_restricted:
        raise Conflict(
            "A restricted incident's closure cannot be published.",
            next_step="Have the EOC record a closure of its own, with a reason that can be public.",
        )
    _require_own_area(actor, closure)
    if closure.published == closure.as_public:
        return closure
    closure.published, closure.published_at = closure.as_public, actor.now()
    closure.published_by = actor.responsible_name
    return writing.save(actor, closure, "published", f"Published the closure of {closure}")


@action
def unpublish_closure(*, actor: Actor, road_closure: RoadClosure, reason: str = "") -> RoadClosure:
    """Take a closure off the public site. The road stays closed."""
    _authorize_publishing(actor, road_closure)
    return withdraw_from_public(actor, road_closure, reason)


def _authorize_publishing(actor: Actor, closure: RoadClosure) -> None:
    actor.authorize(VIEW, closure)
    if actor.account and not may_publish(Viewer.of(actor.account), closure.scope):
        raise Forbidden(
            "Only an EOC's manager, or a commander whose agency can publish, decides what the "
            "public sees.",
        )


def _require_own_area(actor: Actor, closure: RoadClosure) -> None:
    """An incident can spread over a county line, but an EOC speaks only for its own area."""
    if actor.is_admin or closure.scope_kind != Eoc.subject_kind:
        return
    places, eoc = touched_by(closure.geometry), Eoc.with_id(closure.scope_id)
    responsible = list(eocs_over(places))
    if responsible and eoc not in responsible and eoc.jurisdictions.exists():
        raise Forbidden(
            f"{closure} is outside the area of {eoc}.",
            next_step=f"Ask {listed(responsible)} to record and publish it.",
        )
