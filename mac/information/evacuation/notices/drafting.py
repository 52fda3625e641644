"""Giving zones a status, which drafts a release. The public sees nothing until it is approved."""

import re
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from django.utils import timezone

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.wording import listed
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from mac.information.evacuation.models import (
    IN_FORCE,
    EvacuationZone,
    ZoneShape,
    ZoneStatus,
    digest_of,
)
from mac.information.evacuation.notices.alerting import alert_for
from mac.information.evacuation.notices.conflicts import Overlaps, key_of
from mac.information.evacuation.notices.shelters import shelters_for
from mac.information.evacuation.notices.wording import STANDARDS, reworded, wording_for
from mac.information.evacuation.queries import standing_zone_notices, zones_of
from mac.information.evacuation.shapes import jurisdictions_of
from mac.information.releases.access import SET_ZONE_STATUS
from mac.information.releases.actions import drafting
from mac.information.releases.actions.approving import request_approval
from mac.information.releases.checks import flaws_in
from mac.information.releases.facts import blanks_in
from mac.information.releases.models import LIFE_SAFETY, UNPUBLISHED, Release

MAX_ZONES = 500
# A zone's name, population and outline, as a notice has them.
Entry = dict[str, Any]


@action
def set_zone_status(
    *,
    actor: Actor,
    incident: Incident,
    zones: Sequence[EvacuationZone],
    status: str,
    route: str = "",
    template: Release | None = None,
) -> Release:
    """Draft the notice and the alert that give these zones a status, and ask command to approve.

    The response is the release. Its last approval publishes it, and only then do the zones change.
    """
    actor.authorize(SET_ZONE_STATUS, incident)
    if status in IN_FORCE:
        require_open(incident)
        entries = [_freeze(actor, incident, each) for each in dict.fromkeys(zones)]
    else:
        entries = _to_lift(incident, zones, status)
    if template and template not in templates_for(incident):
        raise Invalid(
            "Choose one of this incident's templates that has an {{area}} blank.", field="template"
        )
    if template and not _suits(template, status):
        label = ZoneStatus(status).label.lower()
        raise Invalid(f"This template is not for the status “{label}”.", field="template")
    return draft_zone_notice(actor, incident, entries, status, route, template)


@action
def redraft_zone_notice(*, actor: Actor, release: Release) -> Release:
    """Draft this notice afresh, with the zones and the open shelters as they are now.

    The response is the new draft. An unpublished notice is discarded.
    """
    actor.authorize(SET_ZONE_STATUS, release)
    terms = _terms_of(release)
    if release.status in UNPUBLISHED:
        drafting.discard(actor=actor, release=release, reason="Drafted again")
    else:
        drafting.ensure_published(release)
    zones = list(EvacuationZone.objects.filter(id__in=[each["id"] for each in terms["zones"]]))
    is_usable = release.template in templates_for(release.incident)
    return set_zone_status(
        actor=actor,
        incident=release.incident,
        zones=zones,
        status=terms["status"],
        route=terms["route"],
        template=release.template if is_usable else None,
    )


@action
def override_zone_conflict(*, actor: Actor, release: Release, reason: str) -> Release:
    """Let this notice go out although it contradicts another. Command approves the reason with it.

    Both notices then stand, and both incidents are warned until one of them changes.
    """
    actor.authorize(SET_ZONE_STATUS, release)
    drafting.ensure_unpublished(release)
    terms, overlaps = deepcopy(_terms_of(release)), Overlaps(release)
    if not overlaps.not_overridden:
        raise Conflict("This notice has no conflict to override.", code="nothing_to_override")
    against = sorted({key_of(other) for _, other in overlaps.contradictions})
    terms["override"] = {"name": actor.responsible_name, "reason": reason, "against": against}
    terms["set_at"] = timezone.now().isoformat()
    _mark_held(terms, overlaps)
    # The translations change with the original, so they are not outdated.
    vars(release).update(reworded(release, terms))
    drafting.save_changes(actor, release, {"evacuation": terms})
    summary = f"Zone conflict overridden ({reason}): {release}"
    return _submit_if_ready(actor, writing.save(actor, release, "conflict_overridden", summary))


def draft_zone_notice(
    actor: Actor,
    incident: Incident,
    entries: Sequence[Entry],
    status: str,
    route: str = "",
    template: Release | None = None,
) -> Release:
    terms: dict[str, Any] = {
        "status": str(status),
        "set_at": timezone.now().isoformat(),
        "zones": sorted(map(dict, entries), key=lambda each: natural_order(each["name"])),
        "override": None,
        "route": route,
    }
    notice = Release(incident=incident, is_exercise=incident.is_exercise, evacuation=terms)
    overlaps = Overlaps(notice)
    zones = overlaps.zones
    for zone in zones:
        zone.entry["was"] = overlaps.status_before(zone).value
    _mark_held(terms, overlaps)
    terms["jurisdictions"] = sorted(str(j.id) for j in jurisdictions_of(z.shape for z in zones))
    taken = {(each.notice.id, each.id) for each in overlaps.replaced}
    in_force = [e for e in overlaps.standing if e.is_in_force and (e.notice.id, e.id) not in taken]
    shelters = shelters_for(zones, in_force)
    terms["shelters"] = [each.name for each in shelters]
    notice.template = template = template or _usual_template(incident, status)
    notice.kind = STANDARDS[status]["kind"] if status in STANDARDS else Release.Kind.ADVISORY.value
    notice.alert = alert_for(zones, in_force)
    notice.topics = drafting.still_restricted(template) if template else []
    vars(notice).update(wording_for(notice, template, shelters))
    return _submit_if_ready(actor, drafting.save_first_version(actor, notice))


def templates_for(incident: Incident) -> list[Release]:
    """Return the incident's templates that can be used for any zones, the newest first."""
    templates = Release.objects.filter(incident=incident, is_template=True, status__in=UNPUBLISHED)
    return [each for each in templates.order_by("-created_at") if "area" in blanks_in(each)]


def natural_order(name: str) -> list[tuple[int, str]]:
    """Put Zone 2 before Zone 10."""
    parts = re.split("([0-9]+)", name.casefold())
    return [(int(each), "") if n % 2 else (0, each) for n, each in enumerate(parts)]


def _suits(template: Release, status: str) -> bool:
    """A warning's words must not go out with an order's alert."""
    if status not in STANDARDS:
        return template.kind not in LIFE_SAFETY
    others = {each["title"] for name, each in STANDARDS.items() if name != status}
    return template.kind == STANDARDS[status]["kind"] and template.title not in others


def _usual_template(incident: Incident, status: str) -> Release | None:
    """A template that began as the built-in text, and was translated further, takes its place."""
    title = STANDARDS.get(status, {}).get("title")
    return next(
        (
            each
            for each in templates_for(incident)
            if each.title == title and not any(text.is_outdated for text in each.texts)
        ),
        None,
    )


def _freeze(actor: Actor, incident: Incident, zone: EvacuationZone) -> Entry:
    digest = digest_of(zone.geometry)
    if not ZoneShape.objects.filter(incident=incident, digest=digest).exists():
        shape = ZoneShape(incident=incident, digest=digest, geometry=zone.geometry)
        writing.save(actor, shape, "created", f"Outline of {zone} kept for a notice")
    return {"id": str(zone.id), "name": zone.name, "population": zone.population, "shape": digest}


def _to_lift(incident: Incident, zones: Sequence[EvacuationZone], status: str) -> list[Entry]:
    """A zone is lifted as it was ordered, even if it has been renamed or redrawn since."""
    notices = standing_zone_notices(exercise=incident.is_exercise).filter(incident=incident)
    chosen = {each.id for each in zones}
    entries = {
        each.id: each.entry
        for each in zones_of(notices)
        if each.id in chosen
        and (each.is_in_force or (status, each.status) == (ZoneStatus.NORMAL, ZoneStatus.LIFTED))
    }
    if not entries:
        raise Conflict(
            f"{incident} has no order or warning for {listed(zones) or 'those zones'}.",
            code="nothing_to_lift",
            field="zones",
            next_step="Only the incident that gave a zone its status can lift it.",
        )
    return list(entries.values())


def _mark_held(terms: dict[str, Any], overlaps: Overlaps) -> None:
    held = set(map(str, overlaps.held))
    for entry in terms["zones"]:
        entry["is_held"] = entry["id"] in held


def _terms_of(release: Release) -> dict[str, Any]:
    if not release.evacuation:
        raise Conflict("This release sets no zones.", code="not_a_zone_notice")
    return release.evacuation_terms


def _submit_if_ready(actor: Actor, notice: Release) -> Release:
    is_blocked = any(each.blocks for each in flaws_in(notice))
    return notice if is_blocked else request_approval(actor, notice)
